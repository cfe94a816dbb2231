// The elementi di dettaglio: every line of the invoice.
#import "style.typ": *

#let details() = {
  part("Elementi di dettaglio")
  set text(size: 8.5pt)
  let total(title, amount, fill: none, ink: ink) = (
    table.cell(colspan: 6, fill: fill, text(weight: "bold", fill: ink, title)),
    table.cell(fill: fill, text(weight: "bold", fill: ink, amount)),
  )
  for month in bill.details {
    block(above: 10pt, below: 0pt, sticky: true, width: 100%, fill: brand, inset: (x: 4pt, y: 4.5pt), text(
      size: 9.5pt, weight: "bold", fill: white, month.title + h(1fr) + month.amount + " €",
    ))
    table(
      columns: (1fr, 22mm, 22mm, 15mm, 22mm, 11mm, 20mm),
      align: (left, left, right, left, right, right, right),
      inset: (x: 4pt, y: 3pt),
      stroke: (_, _) => (bottom: hairline),
      table.header(..("Voce", "Periodo", "Quantità", "Unità", "Prezzo €", "IVA", "Importo €").map(small)),
      ..month.sections.map(section => (total(section.title, section.amount, fill: tint, ink: brand), section.rows)).flatten(),
    )
  }
  block(above: 10pt, width: 100%, breakable: false, align(right, text(size: 10pt, grid(
    columns: (auto, 28mm), inset: (x: 4pt, y: 3pt), align: right,
    ..bill.totals.slice(0, -1).flatten(),
    grid.hline(stroke: 0.8pt + brand),
    ..bill.totals.last().map(bold),
  ))))
}
