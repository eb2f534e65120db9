/** What the words beside an amount say that it is. */
export type Label =
  | "due"
  | "total"
  | "amount"
  | "subtotal"
  | "tax"
  | "fee"
  | "tip"
  | "rounding"
  | "discount"
  | "cash"
  | "card"
  | "change"
  | "aside";

const any = (words: string) => `(?:${words.trim().split(/\s+/).join("|")})`;

// Patterns have no spaces, since recognition loses and adds them. "_" marks where a word ends or begins.
const TOTAL = any(String.raw`
  t[oa]ta[li] _[tl]ota_ _.?otal _ttl_ _tot_ t.tal to.al tot.l totaal totalt summe gesamt summa _sum_ _suma razem celkem celkom
  spolu ukupno skupaj osszesen yhteensa _ialt toplam jumlah kokku συνολο итого всего 合计 合計 总计 總計 합계`);
const TAX = any(String.raw`
  _tax taxes? [gs]st_ _[ghpq]st _vat vat_ mwst _ust_ steuer _tva _iva _btw _moms _mva _alv _dph _ptu _pdv _afa_ _kdv _tps _tvq 税`);
const WITH = any(
  "in[ck][li] in[cd]u[sc]ive _inc_ _inc(?=[gv]) with after _ttc brutto brut_ _con_ _med_ _met_ _mit_ vcetne 込",
);
const WITHOUT = any("ex[ck][li] _ex_ before without _ht_ _hors netto _ohne _sin_ senza _bez_ imponib taxable");
const DUE = any(String.raw`
  grand${TOTAL} nett?${TOTAL} final${TOTAL} ${TOTAL}(?:am(?:oun)?t)?(?:due|payable|rounded|tobepaid|apagar|apayer|dapagare|complessivo)
  (?:rounded|rnd|rounding)${TOTAL} ${TOTAL}after(?:adj|round) (?:am(?:oun)?t|balance)(?:due|payable|tobepaid) nett?am(?:oun)?t topay
  zuzahlen zahlbetrag endbetrag endsumme gesamtbetrag gesamtsumme rechnungsbetrag rechnungssumme apayer ${TOTAL}ttc montantttc
  apagar dapagare importetotal tebetalen attbetala atbetale abetale tilbetaling dozaplaty kuhrade kplatbe fizetendo
  maksettava zaplatiti zaplacilo deplata`);

const PATTERNS: [Label, string][] = [
  ["aside", any(String.raw`
    saving saved yousave points? _pts_ punkte gespart suggest gratuityguide ${TOTAL}(?:no)?(?:of)?(?:[qo0a]ty|quantit|items?(?!ales)|units?|artikel|articles?|pcs)
    (?:items?|qty)${TOTAL} itemcount itemssold _tel_ _fax_ previousbal (?:card|remaining|available|new|gift)bal exchangerate wechselkurs _kurs`)],
  ["change", any("_chang hange_ chan.e _chg_ ruckgeld zuruck wechselgeld retourgeld _rendu monnaie cambio _resto_ _troco wisselgeld _terug tillbaka _vaxel tilbake tilbage reszta vraceno vratit visszajaro _baki_ kembali 找零 釣")],
  ["subtotal", any(String.raw`su[bh]${TOTAL} _sub_ zwischensumme soustotal subtotaal delsumma mezisoucet ${TOTAL}.*${WITHOUT} ${WITHOUT}.*${TOTAL} nettobetrag _netto_ _net_$ baseimp imponibile ${TOTAL}gross 小计 小計`)],
  ["tax", `${TOTAL}includes|${TAX}.*included|includedin|(?:davon|enthalt|dont|dicui|varav|heraf|herav|waarvan)`],
  ["discount", `^(?!.*after).*${any("disc(?!over) rabat remise descuento desconto sconto korting sleva coupon voucher gutschein rebate")}`],
  ["due", DUE],
  ["total", `${TOTAL}.*${WITH}|${WITH}.*${TOTAL}`],
  ["rounding", any("r[o0]un?d _rnd _adj rundung arrondi redondeo arrotond afrond avrund zaokr kerekit")],
  ["tip", any("_tips?_ gratuity trinkgeld pourboire propina mancia gorjeta _fooi dricks drikkepenge napiwek spropitne")],
  ["amount", `(?:am(?:oun)?t|sales|betrag|montant).*${WITH}`],
  ["tax", `^(?!.*invoice).*${TAX}`],
  ["fee", any("servi[cz] _svc _srv surcharge shipping delivery versand livraison coperto _fees?_")],
  ["card", any(String.raw`
    visa master _amex americanexpress maestro debit credit _card card_ karte _ec_ girocard _carte _cb_ tarjeta _carta cartao multibanco
    bancomat elettronico _pin_ pinnen _kort kortti karta kartou kartica contactless paypal applepay eftpos interac twint`)],
  ["cash", any("cash(?!ier|bill|sale) _ca.h_ tender _bar_ bargeld barzahlung gegeben espece efectivo entregado contant dinheiro numerario kontant gotowka hotovo gotovina keszpenz kateinen tunai _paid payment received bezahlt 现金 現金 預")],
  ["total", TOTAL],
  ["amount", any("amount _amt _due_ balance _nett?_ betrag montant importe? importo _valor bedrag belopp belop _belob kwota castka iznos _fare_ fahrpreis _preis _prix precio prezzo _price _kop_ purchase _sale_ brutto _ttc_ charged")],
]; // prettier-ignore

// The first that matches wins. A gap may stand between any two letters.
const MATCHERS = PATTERNS.map(([label, pattern]): [Label, RegExp] => [
  label,
  new RegExp(pattern.replace(/(?<!\\)([a-z]\??|\](?![?*])|\)\??)(?=[a-z[]|\(\?:)/g, "$1_?"), "u"),
]);

/** Takes text without case and accents. */
export function labelOf(plain: string): Label | null {
  const words = plain
    .replace(/(?<=[a-z])0|0(?=[a-z]{2})/g, "o")
    .replace(/(?<=[a-z]{3})1(?![\d.,])/g, "l")
    .replace(/(?<=\b[a-z])\.(?=[a-z]\b)/g, "")
    .replace(/[^\p{L}]+/gu, "_");
  const bounded = `_${words}_`.replace(/_+/g, "_");
  return MATCHERS.find(([, pattern]) => pattern.test(bounded))?.[0] ?? null;
}

/** The head of the table that splits the total by tax rate, and has totals of its own. */
export const startsTaxTable = (plain: string) =>
  /(?:[gs]st|tax|vat).{0,3}(?:sum+ar|analysis|breakdown)|netto.*brutto|brutto.*netto|\bht\b.*\bttc\b|\bbase\b.*\bcuota\b/.test(
    plain,
  );
