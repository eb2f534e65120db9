// What banks call their columns and rows, in the main European languages. Each pattern is for folded text.
import { fold } from "../text/text";

const anyOf = (words: string) => new RegExp(words.trim().split(/\s+/).join("|").replaceAll("_", " "));

/** Removes case, accents and punctuation, and splits camelCase into words. */
export const wordsOf = (text: string) =>
  fold(text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " "))
    .replace(/[^\p{L}\p{N}#€£$]+/gu, " ")
    .trim();

const raw = String.raw;

export const TITLES = {
  date: anyOf(raw`\bdat[aeo]\b datum date\b dato\b fecha tag\b dag\b paiva datuma ^buchung$ valuta$ wertstellung ^f_(valor|oper) ^posted ^booked$ ^created timestamp bokfort дата ημερομηνια`),
  purchased: anyOf(raw`trans(?!fer) txn purchase authori start created voucher \beff beleg umsatz kauf opera achat compra verrichting kop kjop kob osto provedeni movim`),
  posted: anyOf(raw`post book buchung boek clear settle complet process enter comptab contab registr bokf bogf kirjaus ksieg verreken verwerk zauct lancam lanc\b konyvel`),
  valued: anyOf(raw`valu valeur valor wert rente arvo walut ertek`),
  otherDate: anyOf(raw`statement \bdue abrechnung period export birth releve expir`),

  balance: anyOf(raw`balance \bbal\b sald[oi] solde stand\b available disponi zustatek egyenleg beholdning остаток υπολοιπο`),
  original: anyOf(raw`orig oorspr urspr foreign fremd local etrang extranj estera utl vreemde puvodni orygin`),
  fee: anyOf(raw`\bfees?\b gebuhr entgelt kosten frais comm?is[is] avgift gebyr poplat prowizja`),
  notMoney: anyOf(raw`\brate\b kurs koers taux cambio \btax\b \bvat\b mwst \btva\b \biva\b \bbtw\b \bid\b \bno\b \bnr\b num ref\b referen code points cashback limit`),
  amount: anyOf(raw`amount \bamt\b betrag ^umsatz bedrag montant importe importo montante ^valor\b(?!_dat) belopp belob belop kwota castka objem suma\b summ[ae] maara osszeg iznos ^value$ ^gross$ ^brutto$ ^total$ сумма ποσο ^[a-z]{3}_?[$]$`),
  billed: anyOf(raw`bill settle charged buchung abrechnung factur addebit`),
  debit: anyOf(raw`debit debet \bdr\b withdraw \bout\b outflow spent ^charges?$ ^purchases?$ soll belastung lastschrift ausgang ausgabe \baf\b \buit\b cargo debe\b addebit uscit dare\b uttag \but\b obciazen depense retrait расход χρεωση`),
  credit: anyOf(raw`credit(?!_card|or) kredit(?!k|or) \bcr\b deposit (paid|money)_in\b ^in(n)?\b inflow received ^payments?$ haben gutschrift eingang einnahme \bbij\b abono haber\b entrat avere insattning uznani recette приход πιστωση`),
  currency: anyOf(raw`currenc \bccy\b wahrung waehrung devise moneda divisa moeda \bmunt valuta walut \bmena\b valuutta penznem`),

  card: anyOf(raw`card karte carte tarjeta cart[ao] kaart kort kart[ay] last_4 ^account_(#|ending) getatigt_von`),
  holder: anyOf(raw`holder member inhaber titula titolare houder intestat porteur innehav employee mitarbeiter ^user ^spender name_on_card`),
  party: anyOf(raw`merchant target_name payee vendor counter_?part partner beneficia empfanger empfaenger begunstig auftraggeber zahlungs(beteil|pflicht) handler handelaar haendler tegenpartij commercant comercio establecim esercente mottagare saaja odbiorca kontrahent ^na+me?\b ^nom(bre|e)?$ ^navn`),
  description: anyOf(raw`descri[pzc] beschreibung beschrijving omschrijving verwendungszweck ^vwz buchungstext libelle concepto causale details?\b narrati particulars te[kx]st? beskrivn?[ie] forklaring opis tytul popis selitys ^item$ ^transa[ck]tion$ specifi historico описание`),
  notDescription: anyOf(raw`statu[st] iban \bbic\b account konto rekening \bid\b code categor city country address state zip`),
  reference: anyOf(raw`^(transaction|trans|txn|unique)_?(id|ref|reference|number)$ ^reference(_(number|no))?$ ^id$ buchungsreferenz transaktions_?id volgnr`),
  status: anyOf(raw`statu[st] balance_impact auswirkung ^state$ estado stato ^etat ^info$`),
}; // prettier-ignore

export const ROWS = {
  /** Statuses of rows that are pending or moved no money. */
  unbooked: anyOf(raw`^(umsatz_)?(pending|vorgemerkt|offen|reserved|reserviert|reservert|reserverat|en_attente|en_cours|pendiente|pendente|in_attesa|in_sospeso|non_contabilizzato|in_behandeling|blokada|processing|authori[sz](ed|ation)|on_hold|declined|reverted|failed|cancell?ed|denied|voided|memo|abgelehnt)$`),
  /** Nothing but a date may follow, since shops are called New Balance or Saldo Bar too. */
  balance: new RegExp(`^(${anyOf(raw`
    (opening|closing|beginning|starting|ending|previous|new|final|current|statement|ledger|available)_balance balance
    (anfangs|end|schluss|tages|eroffnungs|begin|eind|start|slut)_?(saldo|bestand) (alter_|neuer_|letzter_)?kontostand
    (ancien_|nouveau_)?solde (ingaende_|utgaende_)?saldo`).source})( (${anyOf(raw`
    as of at on from brought carried forward b c f last previous statement vom am per zum au al a del crediteur debiteur
    initial final precedent anterior inicial actual iniziale finale contabile`).source}))*( \\d+ \\S+ \\d+)?$`),
  total: anyOf(raw`total \bsum gesamt totaal balance saldo solde kontostand razem celkem subtotal`),

  debit: /^(?:debit[oe]?|debet|dbit|dr|db|d|af|s|soll|out|cargo|belastung|withdrawal)$/,
  credit: /^(?:credit[oe]?|kredit|crdt|cr|c|k|bij|h|haben|in|abono|gutschrift|deposit)$/,
  purchase: /^(?:purchase|sale|charge|fee|interest|cash advance|debit)$/,
  repayment: /^(?:payment|refund|return|reversal|credit)$/,

  /** "Direct debit" is excluded: it is a repayment on a card statement, but a charge on a bank account. */
  spent: anyOf(raw`purchase \bsale\b card_payment \bpos\b checkcard (?<!direct_)\bdebit\b withdrawal \batm\b contactless kartenzahlung paiement_(par_)?(carte|cb) \bachat \bcompra betaalautomaat pagamento_(pos|carta) kortkop varekjop`),
  received: anyOf(raw`payment.*(thank|received) zahlung.*(erhalten|dank) paiement.*(recu|merci) betaling.*(ontvangen|dank) pago.*(recibido|gracias) pagamento.*(ricevuto|grazie) \brefund \breturn(ed)?\b(?!_(ticket|fare|trip)) payroll salary gutschrift gehalt rembours reembolso rimborso terugbetaling`),
}; // prettier-ignore

/** Lines for which there is no receipt. */
export const WITHOUT_RECEIPT = {
  fee: anyOf(raw`(annual|card|late|membership|transaction|conversion|exchange|service|monthly|account|advance|foreign|fx)_fee ^fee\b interest_charge finance_charge jahres(gebuhr|beitrag|preis) entgelt sollzins frais_(de_)?(carte|change|tenue) cotisation comision commissione`),
  repayment: anyOf(raw`payment.*(thank|received) zahlung.*(erhalten|dank) paiement.*(recu|merci) autopay auto_pay (automatic|online|internet|mobile)_payment direct_debit lastschrift ausgleich einzug prelevement incasso addebito recibo`),
}; // prettier-ignore
