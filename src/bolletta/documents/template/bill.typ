// The bill in the five parts that ARERA's delibera 315/2024 asks for.
#import "style.typ": *
#import "front.typ": front, prescription, receipt
#import "essentials.typ": essentials, offer
#import "details.typ": details

#let reference = if bill.draft { "Bozza " + bill.number } else { bill.title + " n. " + bill.number + " del " + bill.date }

#set document(title: reference, author: bill.seller.name)
#set text(font: "Libertinus Serif", size: 10pt, fill: ink, lang: "it", number-width: "tabular", ligatures: false)
#set par(leading: 0.5em, spacing: 0.8em)
#set page(
  paper: "a4",
  margin: (x: 16mm, top: 14mm, bottom: 20mm),
  footer-descent: 25%,
  footer: text(size: 7.5pt, fill: muted, grid(
    columns: (1fr, auto), column-gutter: 14pt, inset: (top: 5pt), stroke: (top: hairline),
    bold(bill.seller.name) + " · " + bill.seller.legal.join(" · "),
    align(right, reference + linebreak() + context counter(page).display((page, last) => [Pagina #page di #last], both: true)),
  )),
  foreground: if bill.draft {
    rotate(-40deg, text(size: 130pt, weight: "bold", fill: rgb(180, 30, 30, 30), "BOZZA"))
  },
)

#if bill.prescribed != none {
  prescription()
  pagebreak()
}
#front()
#receipt()
// A bill without consumption is short enough to run on.
#if bill.billed != none { pagebreak(weak: true) }
#offer()
#essentials()
#details()
