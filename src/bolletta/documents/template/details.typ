// The elementi di dettaglio: every line of the invoice.
#import "style.typ": *

// A longer name may need two lines, and so a row of its own.
#let widest-name = 50

#let section-rows(section) = {
  let heading(body) = text(weight: "bold", fill: brand, body)
  let fits = section.rows.all(row => row.first().clusters().len() <= widest-name and row.first() != upper(row.first()))
  (
    grid.header(
      level: 2,
      grid.cell(colspan: 6, fill: tint, heading(section.title)),
      grid.cell(fill: tint, heading(section.amount)),
    ),
    ..if fits { stacked(section.rows, 3) } else { section.rows.flatten() },
  )
}

#let details() = if bill.details != () {
  part("Elementi di dettaglio")
  set text(size: 8.5pt, top-edge: 0.65em)
  set par(leading: 0.7em)
  for month in bill.details {
    let names = month.sections.map(section => section.rows.map(row => row.first())).flatten()
    // A month stays on one page if it surely fits on one.
    block(above: 12pt, breakable: names.map(name => calc.ceil(name.len() / widest-name)).sum() > 32, {
      block(below: 0pt, sticky: true, width: 100%, fill: brand, inset: (x: 4pt, y: 5pt), text(
        size: 9.5pt, weight: "bold", fill: white, month.title + h(1fr) + month.amount + " €",
      ))
      grid(
        columns: (1fr, 21mm, 17mm, 21mm, 20mm, 11mm, 20mm),
        align: (x, _) => if x < 3 { left } else { right },
        inset: (x: 4pt, y: 4pt),
        grid.header(..("Voce", "Periodo", "Unità", "Quantità", "Prezzo €", "IVA", "Importo €").map(small)),
        ..month.sections.map(section-rows).flatten(),
        grid.hline(stroke: hairline),
      )
    })
  }
  block(above: 10pt, width: 100%, breakable: false, align(right, text(size: 10pt, grid(
    columns: (40mm, 28mm), inset: 4pt, align: right,
    ..bill.totals.slice(0, -1).flatten(),
    grid.hline(stroke: 0.8pt + brand),
    ..bill.totals.last().map(bold),
  ))))
}
