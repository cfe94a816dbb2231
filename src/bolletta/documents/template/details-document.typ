// The elementi di dettaglio as a document of their own.
#import "style.typ": *
#import "page-setup.typ": page-setup
#import "front.typ": addressee, masthead
#import "details.typ": details

#show: page-setup

#masthead()
#v(12pt)
#addressee()
#facts((("Codice POD", bill.pod), ("Indirizzo di fornitura", bill.supply.address)).filter(pair => pair.last() != none))
#details()
