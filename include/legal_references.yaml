# What documents say of VAT and stamp duty, by the invoice's date. A text holds from its day until the next one.
# FatturaPA takes 100 characters. docs/tax.md says how to replace a text.
#
# D.Lgs. 10/2026 replaces DPR 633/72 from 1 January 2027 (eutekne.info, 31 January 2026). Its articles' numbers
# were not found, so the texts from that day cite none.
N1:
  - {from: 2000-01-01, text: "Escluso art. 15 DPR 633/72", source: &schema "the FatturaPA 1.2.3 schema's notes"}
  - {from: 2027-01-01, text: "Escluso dalla base imponibile IVA (D.Lgs. 10/2026)", source: &new_code "eutekne.info"}
N2.1:
  - {from: 2000-01-01, text: "Non soggetto a IVA, artt. da 7 a 7-septies DPR 633/72", source: *schema}
  - {from: 2027-01-01, text: "Non soggetto a IVA per territorialità (D.Lgs. 10/2026)", source: *new_code}
N2.2: [{from: 2000-01-01, text: "Fuori campo IVA", source: *schema}]
N3.1: [{from: 2000-01-01, text: "Non imponibile, esportazione", source: *schema}]
N3.2: [{from: 2000-01-01, text: "Non imponibile, cessione intracomunitaria", source: *schema}]
N3.3: [{from: 2000-01-01, text: "Non imponibile, cessione verso San Marino", source: *schema}]
N3.4: [{from: 2000-01-01, text: "Non imponibile, operazione assimilata all'esportazione", source: *schema}]
N3.5:
  - {from: 2000-01-01, text: "Non imponibile art. 8, c. 1, lett. c) DPR 633/72", source: "SdI's check 00477"}
  - {from: 2027-01-01, text: "Non imponibile con dichiarazione d'intento (D.Lgs. 10/2026)", source: *new_code}
N3.6: [{from: 2000-01-01, text: "Non imponibile", source: *schema}]
N4: [{from: 2000-01-01, text: "Esente IVA", source: *schema}]
N5: [{from: 2000-01-01, text: "IVA non esposta in fattura", source: *schema}]
N6.1: &reverse_charge [{from: 2000-01-01, text: "Inversione contabile", source: *schema}]
N6.2: *reverse_charge
N6.3: *reverse_charge
N6.4: *reverse_charge
N6.5: *reverse_charge
N6.6: *reverse_charge
N6.7: *reverse_charge
N6.8:
  - {from: 2000-01-01, text: "Inversione contabile art. 17, c. 6, lett. d-quater) DPR 633/72",
     source: "the Agenzia delle Entrate's principio di diritto 2/2024, as reported by artigianiverona.it"}
  - {from: 2027-01-01, text: "Inversione contabile, settore energetico (D.Lgs. 10/2026)", source: *new_code}
N6.9: *reverse_charge
N7: [{from: 2000-01-01, text: "IVA assolta in altro Stato UE", source: *schema}]
split_payment:
  - {from: 2000-01-01, text: "Scissione dei pagamenti, art. 17-ter DPR 633/72", source: "ius.giuffrefl.it"}
  - {from: 2027-01-01, text: "Scissione dei pagamenti (D.Lgs. 10/2026)", source: *new_code}
stamp_duty: [{from: 2000-01-01, text: "Imposta di bollo assolta in modo virtuale", source: "the project's own wording"}]
