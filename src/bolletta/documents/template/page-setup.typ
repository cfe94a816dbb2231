// The paper, the font, the footer and a draft's mark.
#import "style.typ": *

#let page-setup(body) = {
  let reference = if bill.draft { "Bozza " + bill.number } else { bill.title + " n. " + bill.number + " del " + bill.date }

  set document(title: reference, author: bill.seller.name)
  set text(font: "Libertinus Serif", size: 10pt, fill: ink, lang: "it", ligatures: false, overhang: false, cjk-latin-spacing: none)
  set par(leading: 0.5em, spacing: 0.8em)
  set page(
    paper: "a4",
    margin: (x: 16mm, top: 14mm, bottom: 20mm),
    footer-descent: 25%,
    footer: block(width: 100%, inset: (top: 5pt), stroke: (top: hairline), text(size: 7.5pt, fill: muted, {
      bold(bill.seller.name) + h(1fr) + reference + " · "
      context counter(page).display((page, last) => [Pagina #page di #last], both: true)
      linebreak() + bill.seller.legal.join(" · ")
    })),
    foreground: if bill.draft {
      rotate(-40deg, text(size: 130pt, weight: "bold", fill: rgb(180, 30, 30, 30), "BOZZA"))
    },
  )
  body
}
