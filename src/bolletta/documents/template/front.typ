// The frontespizio, the scontrino dell'energia, and the page that precedes them when amounts may have lapsed.
#import "style.typ": *

#let masthead() = grid(
  columns: (1fr, 58mm), column-gutter: 16pt, align: (left + horizon, right + horizon),
  if bill.logo != none {
    image(bill.logo, height: 14mm, fit: "contain", alt: bill.seller.name)
  } else {
    text(size: 20pt, weight: "bold", fill: brand, bill.seller.name)
  },
  text(size: 13pt, weight: "bold", "Energia elettrica") + linebreak() + small("Mercato libero · " + bill.kind),
)

#let addressee() = grid(
  columns: (1fr, 82mm), column-gutter: 12pt,
  {
    if bill.draft {
      text(size: 11pt, weight: "bold", fill: rgb(180, 30, 30), "Bozza del " + bill.date + ", da non pagare")
    } else {
      text(size: 11pt, weight: "bold", bill.title + " n. " + bill.number + " del " + bill.date)
    }
    v(1pt)
    par(bill.customer.codes.map(((label, value)) => small(label + " ") + value).join(linebreak()))
  },
  caption("Intestata a") + linebreak() + text(size: 12pt, weight: "bold", bill.customer.name) + linebreak()
    + bill.customer.address.join(linebreak()),
)

#let headline() = {
  let big(body) = block(above: 8pt, below: 8pt, text(size: 24pt, weight: "bold", body))
  let (payment, billed) = (bill.payment, bill.billed)
  block(radius: 5pt, clip: true, grid(
    columns: (1.05fr, 1.05fr, 1fr), inset: 11pt, fill: (x, _) => if x == 0 { brand } else { tint },
    stroke: (x, _) => if x == 2 { (left: 1.5pt + white) },
    text(fill: white, {
      caption(payment.label, fill: white)
      big(payment.amount)
      if payment.due_date != none { [Scadenza: #bold(payment.due_date)] }
    }),
    if billed == none {
      caption("Consumo fatturato") + parbreak() + "Questa bolletta non contiene consumi."
    } else {
      caption(billed.label)
      block(above: 10pt, below: 10pt, text(size: 18pt, weight: "bold", fill: brand, billed.kwh))
      [Periodo: #bold(billed.period)]
      if billed.recalculated != none { linebreak() + small("Consumi ricalcolati: " + billed.recalculated) }
    },
    facts(bill.yearly.map(((label, value)) => (label, text(size: 11pt, weight: "bold", value))), columns: 1),
  ))
}

// Cards side by side under a title.
#let panel(title, cards) = if cards != () {
  block(above: 20pt, below: 9pt, width: 100%, inset: (bottom: 5pt), stroke: (bottom: hairline), text(
    size: 12pt, weight: "bold", fill: brand, title,
  ))
  facts(cards, columns: (if cards.len() > 3 { 1.7fr } else { 1fr },) + (1fr,) * (cards.len() - 1))
}

#let given(pairs) = pairs.filter(pair => pair.last() != none)

#let contacts() = {
  let (seller, payment) = (bill.seller, bill.payment)
  panel("La tua fornitura", given((
    ("Indirizzo di fornitura", bill.supply.address),
    ("Codice POD", bill.pod),
    ("Cessata il", bill.supply.ended_on),
    ("La tua offerta", bold(bill.offer.name) + linebreak() + "Scadenza: " + lower(bill.offer.expiry)),
  )))
  panel("Pagamenti", given((
    ("Come pagare", payment.how + if payment.iban != none { linebreak() + bold(payment.iban) }),
    ("Bollette precedenti", payment.status),
  )))
  panel("Contatti", given((
    ("Servizio clienti", seller.contacts.map(pair => pair.last()).join(linebreak())),
    ("Reclami scritti", seller.complaints),
    ("Segnalazione guasti", if seller.fault_phone != none {
      bold(seller.fault_phone) + linebreak() + "Pronto intervento del distributore"
    }),
  )))
}

#let front() = {
  masthead()
  v(22pt)
  addressee()
  v(22pt)
  headline()
  if bill.estimate_notice != none { notice("Importi stimati.", bill.estimate_notice) }
  if bill.replaces != none { notice("Fattura sostitutiva.", bill.replaces) }
  if bill.cancels != none {
    let again = if bill.is_replaced { ", che emettiamo di nuovo" }
    notice("Annullamento.", "Questo documento annulla la " + bill.cancels + again + ".")
  } else if bill.recalculations != () {
    let months = bill.recalculations.map(row => row.month)
    let named = if months.len() > 3 { str(months.len()) + " mesi" } else { months.join(", ", last: " e ") }
    let amount = if bill.recalculated != none { ": " + bill.recalculated + ", imposte escluse" }
    notice("Ricalcoli.", "Abbiamo ricalcolato " + named + amount + ". Trovi i motivi negli elementi informativi.")
  }
  if bill.prescribed != none {
    notice("Prescrizione.", bill.prescribed + ", IVA esclusa, risalgono a più di due anni: leggi la prima pagina.")
  }
  contacts()
}

#let receipt() = {
  part("Scontrino dell'energia")
  let point = given((("Codice POD", bill.pod), ("Indirizzo di fornitura", bill.supply.address), ("Potenza impegnata", bill.supply.power)))
  facts(point, columns: if point.len() == 3 { (42mm, 1fr, 33mm) } else { (42mm, 1fr) })
  let looks = (
    item: body => text(weight: "bold", body),
    part: body => text(size: 9pt, fill: muted, body),
    total: body => text(size: 11pt, weight: "bold", fill: brand, body),
    due: body => text(size: 12pt, weight: "bold", fill: white, body),
  )
  let levels = ("header",) + bill.receipt.map(row => row.level)
  grid(
    columns: (1fr, 37mm, 34mm, 28mm),
    align: (left, right, right, right),
    fill: (_, y) => (total: tint, due: brand).at(levels.at(y), default: none),
    stroke: (_, y) => if levels.at(y) == "item" { (top: hairline) },
    inset: (x, y) => if levels.at(y) == "part" {
      (left: if x == 0 { 16pt } else { 7pt }, right: 7pt, top: 0pt, bottom: 5pt)
    } else {
      (x: 7pt, y: if levels.at(y) in ("total", "due") { 7pt } else { 5.5pt })
    },
    grid.header([], caption("Quantità"), caption("Prezzo medio"), caption("Importo")),
    ..bill.receipt.map(row => {
      let look = looks.at(row.level)
      if row.price == "" { return (grid.cell(colspan: 3, look(row.label)), look(row.amount)) }
      if row.quantity == "" { return (grid.cell(colspan: 2, look(row.label)), look(row.price), look(row.amount)) }
      (row.label, row.quantity, row.price, row.amount).map(look)
    }).flatten(),
  )
  let copy = if bill.draft {
    "Questa bozza non è una fattura e può ancora cambiare."
  } else {
    "Copia di cortesia. Il documento fiscale è la fattura elettronica con lo stesso numero."
  }
  small((copy, ..bill.receipt_notes, bill.details_note).join(" "))
}

#let messages() = {
  let seller = bill.seller
  let complaints = if seller.complaints == none { () } else { ("Puoi inviare un reclamo scritto a " + seller.complaints + ".",) }
  topic("Comunicazioni")
  set text(size: 9pt)
  for words in seller.notices + complaints { par(words) }
  for (title, words) in bill.notes { par(bold(title + ". ") + words) }
}

#let prescription() = {
  let blank(label) = block(width: 100%, above: 30pt, inset: (top: 4pt), stroke: (top: 0.5pt + ink), small(label))
  masthead()
  v(12pt)
  addressee()
  v(10pt)
  part("Avviso: importi risalenti a più di due anni")
  [
    Questa bolletta contiene #bold(bill.prescribed), IVA esclusa, per un periodo (#bill.prescribed_period) che risale a
    più di due anni fa. Se sei un cliente domestico, un professionista o una microimpresa puoi non pagare questi importi
    facendo valere la prescrizione (legge 205/2017).

    La prescrizione non è automatica: compila il modulo qui sotto e invialo al più presto
    a #bold(if bill.seller.complaints != none { bill.seller.complaints } else { bill.seller.name + ", " + bill.seller.legal.first() }).
    Gli importi sono indicati a parte negli elementi di dettaglio. Il resto della bolletta rimane dovuto.
  ]
  block(width: 100%, above: 20pt, inset: 14pt, radius: 5pt, stroke: (paint: muted, thickness: 0.6pt, dash: "dashed"), {
    text(size: 12pt, weight: "bold", fill: brand, "Modulo per eccepire la prescrizione")
    v(4pt)
    facts((("Intestatario", bill.customer.name), ("Codice POD", bill.pod), ("Documento", bill.number + " del " + bill.date)))
    v(4pt)
    [Eccepisco la prescrizione degli importi risalenti a più di due anni contenuti in questo documento, pari
      a #bill.prescribed oltre all'IVA.]
    v(24pt)
    grid(columns: (1fr, 1fr), column-gutter: 24pt, blank("Luogo e data"), blank("Firma"))
  })
}
