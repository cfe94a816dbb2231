// The bill in the parts that ARERA's delibera 315/2024 asks for.
// A seller may replace any file with a copy from an older release, so no file may need a new name from another.
#import "style.typ": *
#import "page-setup.typ": page-setup
#import "front.typ": front, messages, prescription, receipt
#import "essentials.typ": essentials, offer
#import "details.typ": details

#show: page-setup

#if bill.prescribed != none {
  prescription()
  pagebreak()
}
#front()
#pagebreak(weak: true)
#receipt()
#offer()
#pagebreak(weak: true)
#essentials()
#messages()
#if bill.details != () { details() }
