// The bill's data, its colours, and the pieces that its parts share.
#let bill = json(sys.inputs.bill)

#let brand = rgb(bill.seller.colour)
#let tint = brand.lighten(92%)
#let ink = rgb("#1c2529")
#let muted = rgb("#59666c")
#let amber = rgb("#b45309")
#let hairline = 0.4pt + rgb("#cfd7da")

#let small(body) = text(size: 8.5pt, fill: muted, body)
#let bold(body) = text(weight: "bold", body)
#let caption(body, fill: muted) = text(size: 7.5pt, tracking: 0.5pt, weight: "bold", fill: fill, upper(body))

#let part(title) = block(
  above: 16pt, below: 8pt, width: 100%, sticky: true, inset: (bottom: 5pt), stroke: (bottom: 1pt + brand),
  text(size: 14pt, weight: "bold", fill: brand, title),
)

#let topic(title) = block(above: 13pt, below: 5pt, sticky: true, text(size: 10.5pt, weight: "bold", fill: brand, title))

// Pairs of label and value, side by side.
#let facts(pairs, columns: auto) = grid(
  columns: if columns == auto { (1fr,) * calc.max(pairs.len(), 1) } else { columns },
  column-gutter: 10pt, row-gutter: 9pt,
  ..pairs.map(((label, value)) => caption(label) + linebreak() + value),
)

// Typst's time goes by the cell, so a run of one-line rows is set as one row, with a paragraph for each column.
// The first `words` columns hold words and align left; the padding keeps any line from wrapping.
#let stacked(rows, words) = {
  range(rows.first().len()).map(x => {
    let lines = rows.map(row => row.at(x)).join("\n")
    if x < words { pad(right: -60mm, lines) } else { pad(left: -60mm, lines) }
  })
}

#let figures(header, rows, columns, words: 1, wraps: false) = {
  set text(size: 9pt, top-edge: 0.65em)
  set par(leading: if wraps { 0.5em } else { 0.75em })
  grid(
    columns: columns,
    align: (x, _) => if x < words { left } else { right },
    inset: (x: 5pt, y: 4.5pt),
    stroke: (bottom: hairline),
    fill: (_, y) => if y == 0 { tint },
    grid.header(..header.map(label => text(size: 8pt, weight: "bold", fill: brand, label))),
    ..if wraps { rows.flatten() } else { stacked(rows, words) },
  )
}

#let notice(title, body) = block(
  width: 100%, above: 6pt, below: 6pt, inset: (x: 9pt, y: 6pt), fill: amber.lighten(92%), stroke: (left: 2pt + amber),
  text(size: 9pt, text(weight: "bold", fill: amber, title + " ") + body),
)
