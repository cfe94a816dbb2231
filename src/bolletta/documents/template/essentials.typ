// The box dell'offerta and the elementi informativi essenziali.
#import "style.typ": *

#let offer() = {
  let offer = bill.offer
  part("Box dell'offerta")
  facts((("Offerta", bold(offer.name)),) + offer.facts, columns: (1fr, 68mm, 1.15fr))
  if offer.formulas != () {
    block(above: 10pt, below: 7pt, sticky: true, text(weight: "bold", offer.formulas.join(linebreak())))
    figures(offer.prices.header, offer.prices.rows, (36mm, 16mm) + (1fr,) * (offer.prices.header.len() - 2), words: 2)
    if offer.notes != () { block(above: 6pt, small(offer.notes.join(" "))) }
  }
  for words in offer.at("terms", default: ()) { block(above: 5pt, text(size: 9pt, "• " + words)) }
  if offer.totals != () {
    block(above: 9pt, facts(offer.totals.map(((label, amount)) => (label, bold(amount))), columns: offer.totals.map(pair => pair.first().len() * 1fr)))
  }
}

#let chart() = {
  let fills = (F1: brand, F2: brand.lighten(40%), F3: brand.lighten(72%), Totale: brand.lighten(20%), Stimato: amber.lighten(55%))
  let bars = bill.chart
  let (full, height) = (178mm, 24mm)
  let width = full / bars.len()
  let thickness = calc.min(width * 0.6, 13mm)
  let has-peaks = bars.any(bar => bar.peak_kw != "")
  let drawn = bars.map(bar => bar.slices.map(slice => slice.first())).flatten()
  let label(x, y, body) = place(center, dx: x + (width - full) / 2, dy: y, body)
  let floor = height + 11pt
  block(width: 100%, height: floor + if has-peaks { 34pt } else { 24pt }, breakable: false, {
    set text(size: 8pt)
    for (index, bar) in bars.enumerate() {
      let (x, top) = (width * index, floor)
      for (name, share) in bar.slices {
        let tall = height * share / 1000
        top -= tall
        place(dx: x + (width - thickness) / 2, dy: top, rect(width: thickness, height: tall, fill: fills.at(name)))
      }
      if bar.kwh != "" { label(x, top - 9pt, bar.kwh) }
      label(x, floor + 4pt, text(fill: muted, bar.month + if bar.year != "" { " " + bar.year.slice(2) }))
      if bar.peak_kw != "" { label(x, floor + 14pt, text(size: 7pt, fill: muted, bar.peak_kw + " kW")) }
    }
    place(dy: floor, line(length: 100%, stroke: 0.5pt + muted))
    place(bottom + left, {
      for (name, fill) in fills {
        if name in drawn and drawn.dedup() != ("Totale",) { box(width: 6pt, height: 6pt, fill: fill) + " " + name + h(9pt) }
      }
      if has-peaks { text(fill: muted, "Sotto ogni mese, la potenza massima prelevata.") }
    })
  })
}

#let recalculations() = {
  let months = bill.recalculations.map(row => {
    let others = if row.elsewhere != none { "Nelle altre righe dello scontrino: " + row.elsewhere + "." }
    let reasons = ("Motivo: " + row.cause + ".", row.readings, others).filter(words => words != none)
    let amounts = if row.supply == none { ("–",) * 3 } else { (row.supply.before, row.supply.after, row.supply.difference) }
    (
      bold(row.period) + if row.invoices != "" { " (fattura " + row.invoices + ")" },
      row.kwh_before, row.kwh_after, ..amounts,
      grid.cell(colspan: 6, stroke: (top: 0pt), inset: (x: 5pt, top: 0pt, bottom: 4.5pt), small(reasons.join(" "))),
    )
  })
  let total = if bill.recalculated != none { ((grid.cell(colspan: 5, bold("Ricalcoli")), bold(bill.recalculated)),) }
  topic("Mesi ricalcolati")
  figures(
    ("Periodo e motivo", "kWh prima", "kWh ora", "Già fatturato", "Ricalcolato", "Differenza"),
    months + total,
    (1fr,) + (19mm,) * 2 + (22mm,) * 3,
    wraps: true,
  )
  block(above: 5pt, small("Importi per vendita, rete e oneri di sistema, imposte escluse."))
}

#let bands() = block(above: 6pt, small({
  "F1: da lunedì a venerdì, ore 8–19. F2: da lunedì a venerdì, ore 7–8 e 19–23; sabato, ore 7–23. "
  "F3: le altre ore, le domeniche e i festivi."
  if bill.offer.prices.rows.any(row => "Peak" in row or "Off-peak" in row) {
    " Peak: da lunedì a venerdì, ore 8–20, festivi compresi. Off-peak: le altre ore."
  }
}))

#let essentials() = {
  let seller = bill.seller
  let registers = (38mm, 1fr) + (22mm,) * 4
  part("Elementi informativi essenziali")
  facts(bill.supply.facts, columns: (1fr,) * calc.clamp(bill.supply.facts.len(), 1, 4))
  if bill.chart != () {
    topic("I tuoi consumi mese per mese, in kWh")
    chart()
  }
  if bill.months != () {
    topic(if bill.readings == () { "Consumi fatturati" } else { "Consumi fatturati e letture" })
    figures(("Periodo", "Tipo di consumo", "F1", "F2", "F3", "Totale kWh"), bill.months, registers, words: 2)
  }
  if bill.readings != () {
    figures(("Lettura del", "Tipo di lettura", "F1", "F2", "F3", "Totale"), bill.readings, registers, words: 2)
  }
  if bill.months != () { bands() }
  if bill.recalculations != () { recalculations() }

  let is-wordy = bill.taxes.any(row => row.first().len() > 27)
  let taxes = {
    topic("Accise e IVA")
    figures(("Imposta", "Base", "Aliquota", "Importo"), bill.taxes, (1fr, 23mm, 18mm, 20mm), wraps: is-wordy)
    if bill.system_charges != () { figures(("Oneri generali di sistema", "Importo"), bill.system_charges, (1fr, 20mm)) }
  }
  let mix = seller.fuel_mix
  let count = mix.header.len() - 1
  let wraps = mix.rows.any(row => row.first().len() > 22)
  let sources = if mix.rows != () {
    topic("Mix delle fonti energetiche")
    figures(mix.header, mix.rows, (34mm,) + (1fr,) * count, wraps: wraps)
  }
  if mix.rows == () {
    taxes
  } else if count > 2 or is-wordy {
    block(above: 13pt, breakable: false, taxes)
    block(above: 13pt, breakable: false, sources)
  } else {
    block(above: 13pt, breakable: false, grid(columns: (100mm, 1fr), column-gutter: 12pt, taxes, sources))
  }
}
