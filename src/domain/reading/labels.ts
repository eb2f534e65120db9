/** The kind of an amount, according to the words beside it. */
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
  | "cashback"
  | "prepaid"
  | "aside";

const any = (words: string) => `(?:${words.trim().split(/\s+/).join("|")})`;

// Patterns have no spaces, since OCR drops and inserts them. "_" marks a word boundary.
const TOTAL = any(String.raw`
  t[oa]ta[li] _[tl]ota_ _.?otal _ttl_ _tot_ t.tal to.al tot.l _[til][oae][tlf]a[li]_ totaal totalt summe gesamt summa _sum_ _suma razem celkem celkom
  spolu ukupno skupaj osszesen yhteensa _ialt toplam jumlah kokku συνολο итого всего 合计 合計 总计 總計 合十 [합압할함힙][계겨게기] 총[액맥]
  اجمال جمالي مجموع`);
const TAX = any(String.raw`
  _tax taxes? [gs]st_ _[ghpq]st _vat vat_ mwst _ust_ steuer _tva _iva _btw _moms _mva _alv _dph _ptu _pdv _afa_ _kdv _tps _tvq
  _[ciu]gst _sgst _igv _itbis _ppn _igic _impuesto _imposta _fpa _vsk 税 [부투][가기][세서시] 부가가치세 ضريب`);
const WITH = any(
  "in[ck][li] in[cd]h?u[sc]ive _inc_ _inc(?=[gv]) with after _ttc brutto brut_ _con_ _med_ _met_ _mit_ vcetne 込 شامل بعد",
);
const WITHOUT = any(
  "ex[ck][li] _ex_ before without _ht_ _hors netto _ohne _sin_ senza _bez_ imponib taxable pretax 抜 قبل بدون غير",
);
const DUE = any(String.raw`
  grand${TOTAL} nett?${TOTAL} final${TOTAL} ${TOTAL}(?:am(?:oun)?t)?(?:due|payable|rounded|tobepaid|apagar|apayer|dapagare|complessivo)
  (?:rounded|rnd|rounding)${TOTAL} ${TOTAL}after(?:adj|round) ${TOTAL}(?:paid|charged|payment|pagado|paye|betaald) (?:invoice|order|bill)${TOTAL} ${TOTAL}rounde _${TOTAL}refund
  am(?:oun)?t(?:charged|refunded) refund(?:am(?:oun)?t|${TOTAL}) (?:am(?:oun)?t|balance|payment)(?:due|payable|tobepaid) nett?am(?:oun)?t topay
  zuzahlen zahlbetrag endbetrag endsumme gesamtbetrag gesamtsumme rechnungsbetrag rechnungssumme apayer ${TOTAL}ttc montantttc
  apagar dapagare importetotal tebetalen attbetala atbetale abetale tilbetaling dozaplaty kuhrade kplatbe fizetendo
  maksettava zaplatiti zaplacilo deplata bruttobetrag gesamtpreis totaalbedrag factuurbedrag
  价税合计 價稅合計 小写 应付 实付 实收 请求金 請求[金額] 買上[計げ] 领收金 領収金 お会計 [결걸골][제세]금[액맥약억] [받반]을금 청구금 판매[총금]
  المطلوب مستحق صافي النهايي النهائي اجمالي(?:قيمه)?(?:الطلب|الفاتور)`);

const PATTERNS: [Label, string][] = [
  ["aside", any(String.raw`
    saving saved yousave points? _pts_ punkte gespart suggest gratuityguide ${TOTAL}(?:no)?(?:of)?(?:[qo0a]ty|quantit|items?(?!ales)|units?|artikel|articles?|pcs)
    (?:items?|qty)${TOTAL}$ itemcount itemssold _tel_ _fax_ previousbal (?:card|remaining|available|new|gift|account|statement)bal approximate equivalent exchangerate wechselkurs _kurs
    _miles_ creditlimit voordeel ahorro economi 수량 포인트 적립 번호 ポイント 点数 残高 عدد رقم نقاط`)],
  ["cashback", any("cashback cashout auszahlung barauszahl")],
  ["prepaid", any("prepaid prepayment deposit(?:paid|received) _deposit_$ advance(?:paid|payment) alreadypaid anzahlung bereits(?:be|ge)zahlt acompte anticipo acconto aanbetaling")],
  ["change", any("_chang hange_ chan.e _chg_ ruckgeld zuruck wechselgeld retourgeld _rendu monnaie cambio _resto_ _troco wisselgeld _terug tillbaka _vaxel tilbake tilbage reszta vraceno vratit visszajaro _baki_ kembali 找零 釣 钓 おつり 거스름 باقي متبقي")],
  ["subtotal", any(String.raw`su[bh]${TOTAL} _sub_ zwischensumme soustotal subtotaal delsumma mezisoucet ${TOTAL}.*${WITHOUT} ${WITHOUT}.*${TOTAL} nettobetrag _netto_ _net_$ baseimp imponibile ${TOTAL}gross untaxed taxable _net(?:${TOTAL}|amount)_.*${WITHOUT} 小计 小計 [对対]象 공급가 과세(?!.*부가) [물불]품가 면세 الفرعي`)],
  ["tax", `${TOTAL}(?:${TAX}|taxes)(?:am(?:oun)?t)?_?$|(?<![价價])税合[計计]|${TOTAL}includes|${TAX}.*included|includedin|(?:davon|enthalt|dont|dicui|varav|heraf|herav|waarvan)`],
  ["discount", `^(?!.*after).*${any("disc(?!over) abschlag nachlass rabat remise descuento desconto sconto korting sleva coupon voucher gutschein rebate promotion 할인 値引 割引 خصم")}`],
  ["fee", `${TOTAL}.*zuschlag`],
  ["due", DUE],
  ["total", `${TOTAL}.*${WITH}|${WITH}.*${TOTAL}`],
  ["rounding", any("r[o0]un?d _rnd _adj rundung arrondi redondeo arrotond afrond avrund zaokr kerekit")],
  ["tip", any("_tips?_ gratuity trinkgeld pourboire propina mancia gorjeta _fooi dricks drikkepenge napiwek spropitne")],
  ["amount", `(?:am(?:oun)?t|sales|betrag|montant).*${WITH}`],
  ["tax", `^(?!.*invoice).*${TAX}`],
  ["fee", any("servi[cz] _svc _srv surcharge shipping delivery versand livraison coperto _fees?_ postage _porto 봉사료 خدم توصيل")],
  ["card", any(String.raw`
    visa master _amex americanexpress maestro debit credit _card card_ karte _ec_ girocard _carte _cb_ tarjeta _carta cartao multibanco
    bancomat elettronico _pin_ pinnen _kort kortti karta kartou kartica contactless paypal applepay eftpos interac twint 카드 クレジット بطاق مدي شبكه`)],
  ["cash", any("cash(?!ier|bill|sale) _ca.h_ tender _bar_ bargeld barzahlung gegeben espece efectivo entregado contant dinheiro numerario kontant gotowka hotovo gotovina keszpenz kateinen tunai _paid payment received bezahlt 现金 現金 預 预 현금 받은 نقد مدفوع")],
  ["total", TOTAL],
  ["amount", any("amount _amt _due_ _bal_ balance _nett?_ betrag montant importe? importo _valor bedrag belopp belop _belob kwota castka iznos _fare_ fahrpreis _preis _prix precio prezzo _price _kop_ purchase _sale_ brutto ^_gross_$ _ttc_ charged 금[액맥] 金额 金額 المبلغ")],
]; // prettier-ignore

// The first match wins. A space may occur between any two letters.
const MATCHERS = PATTERNS.map(([label, pattern]): [Label, RegExp] => [
  label,
  new RegExp(pattern.replace(/(?<!\\)([a-z]\??|\](?![?*])|\)\??)(?=[a-z[]|\(\?:)/g, "$1_?"), "u"),
]);

/** `plain` must be folded text, without case or accents. */
export function labelOf(plain: string): Label | null {
  const words = plain
    .replace(/(?<=[a-z])0|0(?=[a-z]{2})/g, "o")
    .replace(/(?<=[a-z]{3})1(?![\d.,])/g, "l")
    .replace(/(?<=\b[a-z])\.(?=[a-z]\b)/g, "")
    .replace(/[إأآ]/g, "ا")
    .replace(/ى/g, "ي")
    .replace(/ة/g, "ه")
    .replace(/ـ/g, "")
    .replace(/[^\p{L}]+/gu, "_")
    .replace(/(?<=[^a-z])_(?=[^a-z])/g, "");
  const bounded = `_${words}_`.replace(/_+/g, "_");
  return MATCHERS.find(([, pattern]) => pattern.test(bounded))?.[0] ?? null;
}

/** Detects the header of a tax breakdown, whose totals must not be mistaken for the receipt's. */
export const startsTaxTable = (plain: string) =>
  /(?:[gs]st|tax|vat).{0,3}(?:sum+ar|analysis|breakdown)|netto.*brutto|brutto.*netto|\bht\b.*\bttc\b|\bbase\b.*\b(?:cuota|iva|tva)\b|\b(?:net|taxable|excl)\b.*\b(?:vat|tax|gst|btw|moms)\b|(?:vat|tax|btw|moms|mwst) ?(?:rate|code|%)/.test(
    plain,
  );
