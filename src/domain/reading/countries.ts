export type DateOrder = "dmy" | "mdy" | "ymd";

export interface Country {
  currency: string;
  order: DateOrder;
  /** Patterns for folded text. A strong match weighs three times as much as a weak one. */
  strong: RegExp[];
  weak: RegExp[];
}

/** Patterns are separated by spaces. "_" stands for a space that OCR may have dropped. */
const patterns = (list: string) =>
  list
    .trim()
    .split(/\s+/)
    .filter(Boolean)
    .map((pattern) => new RegExp(`(?<![a-z])(?:${pattern.replaceAll("_", " ?")})(?![a-z])`, "m"));

const country = (
  currency: string,
  callingCode: number,
  strong: string,
  weak = "",
  order: DateOrder = "dmy",
): Country => ({
  currency,
  order,
  strong: patterns(String.raw`${strong} (?:\+${callingCode}|\b00${callingCode}\s)[\s(.-]*\d[\d\s().-]{6,}`),
  weak: patterns(weak),
});

const r = String.raw;
const STATES =
  "a[klrz]|c[aot0]|d[ce]|fl|ga|hi|i[adln]|k[sy]|la|m[adeinost]|n[cdehjmvy]|[o0][hkr]|pa|ri|s[cd]|t[nx]|ut|v[at]|w[aivy]";
const CANADIAN_AREAS =
  "204|226|236|250|289|306|403|416|418|438|450|506|514|519|587|604|613|647|705|709|778|780|807|819|867|902|905";
const GERMAN = "summe mwst rechnung betrag danke? vielen_dank datum gesamt ruckgeld beleg [a-z]*stra(?:ss|b)e";
const FRENCH = "merci tva ttc montant rue especes caisse votre";
const SPANISH = "gracias iva factura efectivo fecha importe calle tarjeta mesa camarero";
const PORTUGUESE = "obrigad[oa] rua troco dinheiro pagamento";
const DUTCH = "btw totaal bedankt te_betalen [a-z]+straat";
const PHONE = r`\(?[2-9]\d\d\)?[\s.-]?[2-9]\d\d[.-]\d{4}(?!\d)`;

export const COUNTRIES: Record<string, Country> = {
  US: country("USD", 1, r`(?:${STATES})[,.]?_\d{5}(?:-\d{4})?(?![\d.,/-]) usa united_states new_york california texas florida chicago san_francisco seattle las_vegas sales_tax`, r`(?<!\d)${PHONE} blvd ave suite hwy tax`, "mdy"),
  CA: country("CAD", 1, r`canada [abceghj-nprstvxy]\d[a-z]_\d[a-z]\d hst tps tvq qst interac ontario quebec alberta british_columbia toronto vancouver montreal ottawa calgary edmonton winnipeg \d{9}_rt_\d{4} (?<!\d)\(?(?:${CANADIAN_AREAS})\)?[\s.-]{0,2}[2-9]\d\d[.-]\d{4}(?!\d)`, r`(?<!\d)${PHONE} gst pst [a-z]+\.ca`, "mdy"),
  GB: country("GBP", 44, r`united_kingdom england scotland london edinburgh manchester glasgow [a-z]+\.(?:co|org|gov)\.uk gb_\d{3}_\d{4}_\d\d [a-pr-uwyz][a-hk-y]?\d[a-z\d]?\s\d[abd-hjlnp-uw-z]{2}`, r`vat vat_(?:reg|no|number) ltd plc uk 0[12]\d{2,3}\s\d{3}\s?\d{3,4}`),
  IE: country("EUR", 353, r`(?<!northern\s)ireland dublin cork galway limerick ie_\d{7}[a-z]{1,2} [a-z]+\.ie`, "vat ltd"),
  AU: country("AUD", 61, r`australia abn a\.b\.n (?:nsw|vic|qld|wa|sa|tas|act|nt),?_\d{4}(?!\d) [a-z]+\.com\.au sydney melbourne brisbane`, "gst pty eftpos tax_invoice"),
  NZ: country("NZD", 64, r`new_zealand auckland christchurch [a-z]+\.co\.nz`, "gst eftpos wellington nz"),
  DE: country("EUR", 49, r`deutschland germany de_\d{9} [a-z-]+\.de ust-?_id[a-z]* steuer-?_n(?:umme)?r tse berlin hamburg munchen frankfurt koln stuttgart dusseldorf girocard`, `${GERMAN} gmbh`),
  AT: country("EUR", 43, r`osterreich[a-z]* austria atu_\d{8} [a-z-]+\.at wien salzburg graz innsbruck linz`, `${GERMAN} gmbh`),
  CH: country("CHF", 41, r`schweiz suisse svizzera switzerland che-?_\d{3}\.?\d{3}\.?\d{3} [a-z-]+\.ch zurich geneve basel bern lausanne luzern twint`, GERMAN),
  FR: country("EUR", 33, r`france sire[tn] fr_\d\d_\d{3}_\d{3}_\d{3} [a-z-]+\.fr paris lyon marseille toulouse bordeaux cedex`, FRENCH),
  BE: country("EUR", 32, r`belgi(?:um|que|e) be_[01]\d{3}\.?\d{3}\.?\d{3} [a-z-]+\.be bruxelles brussels? antwerpen bancontact`, DUTCH),
  LU: country("EUR", 352, r`luxembourg lu_\d{8}`),
  NL: country("EUR", 31, r`nederland netherlands nl_\d{9}b\d\d kvk [a-z-]+\.nl amsterdam rotterdam utrecht den_haag`, DUTCH),
  ES: country("EUR", 34, r`espana spain [cn]\.?i\.?f\.?:?_[a-z]-?\d{7,8}[a-z]? [a-z-]+\.es madrid barcelona sevilla valencia malaga factura_simplificada [ab]-?\d{8}(?!\d)(?=[^]*(?:iva|importe|fecha))`, `${SPANISH} s\\.l`),
  PT: country("EUR", 351, r`portugal lisboa contribuinte atcud multibanco fatura [a-z-]+\.pt`, `${PORTUGUESE} iva`),
  IT: country("EUR", 39, r`ital(?:ia|y) p(?:artita|\.)?_iva documento_commerciale scontrino [a-z-]+\.it roma milano firenze venezia torino napoli`, "totale grazie contant[ei] importo iva pagamento"),
  FI: country("EUR", 358, r`finland suomi helsinki y-?tunnus yhteensa [a-z-]+\.fi`, "alv kiitos kuitti oy"),
  GR: country("EUR", 30, "greece athens αφμ φπα συνολο"),
  EE: country("EUR", 372, "estonia eesti tallinn kmkr", "kokku"),
  LV: country("EUR", 371, "latvi[aj]a? riga pvn"),
  LT: country("EUR", 370, "lithuania lietuva vilnius pvm"),
  SK: country("EUR", 421, r`slovensko slovakia bratislava sk_\d{10} celkom ic_dph`, "dph spolu"),
  SI: country("EUR", 386, "sloveni[aj]a? ljubljana ddv", "skupaj"),
  HR: country("EUR", 385, "hrvatska croatia zagreb dubrovnik oib jir zki", "pdv ukupno racun"),
  SE: country("SEK", 46, r`sverige sweden stockholm goteborg malmo kvitto att_betala [a-z-]+\.se \d{6}-\d{4}(?!\d)`, "moms tack totalt org\\.?_nr [a-z]+gatan valkommen", "ymd"),
  NO: country("NOK", 47, r`norge norway oslo bergen trondheim mva foretaksregisteret bankaxept [a-z-]{3,}\.no(?![.:\s]*\d)`, "takk kvittering org\\.?_nr"),
  DK: country("DKK", 45, r`danmark denmark kobenhavn copenhagen aarhus cvr dankort [a-z-]+\.dk`, "moms tak kvittering i_alt"),
  IS: country("ISK", 354, "iceland reykjavik vsk samtals"),
  PL: country("PLN", 48, r`polska poland warszawa krakow gdansk wroclaw fiskalny ptu [a-z-]+\.pl nip:?_\d[\d-]{9,}`, "paragon suma razem gotowka sprzedaz ul"),
  CZ: country("CZK", 420, r`ceska czech praha prague brno cz_\d{8,10} celkem uctenka [a-z-]+\.cz`, "dph dekujeme hotovost"),
  HU: country("HUF", 36, "magyarorszag hungary budapest adoszam osszesen nyugta", "afa kft ft", "ymd"),
  RO: country("RON", 40, "romania bucuresti bon_fiscal", "tva numerar cui"),
  TR: country("TRY", 90, "turkiye turkey istanbul ankara kdv toplam", "tarih tl"),
  MX: country("MXN", 52, "(?<!new\\s)mexico cdmx rfc s\\.?a\\.?_de_c\\.?v", SPANISH),
  AR: country("ARS", 54, "argentina buenos_aires cuit", SPANISH),
  CL: country("CLP", 56, "boleta_electronica santiago_de_chile sii\\.cl", `${SPANISH} chile rut`),
  CO: country("COP", 57, "bogota medellin dian", `${SPANISH} colombia nit`),
  BR: country("BRL", 55, "brasil cnpj cpf sao_paulo nfc-?e", PORTUGUESE),
  MY: country("MYR", 60, r`malaysia s[do]n\.?_[b8]h[do] [a-z]*sdn\.?_bhd berhad kuala_lumpur selangor johor penang melaka [a-z]+\.com\.my \(?\d{5,7}-[a-z]\) rm_\d+\.\d\d`, "jalan jln taman bandar gst sst rm s/b tax_invoice"),
  SG: country("SGD", 65, r`singapore s'pore pte\.?_ltd uen [a-z]+\.sg`, "gst nets"),
  ID: country("IDR", 62, "indonesia jakarta npwp ppn", "jl tunai kembali terima_kasih"),
  PH: country("PHP", 63, "philippines manila makati quezon cebu taguig vatable vat_reg\\.?_tin", "tin bir brgy", "mdy"),
  TH: country("THB", 66, "thailand bangkok phuket baht"),
  VN: country("VND", 84, "viet_nam hanoi ho_chi_minh tong_cong"),
  IN: country("INR", 91, "gstin cgst sgst fssai mumbai delhi bengaluru bangalore chennai hyderabad", "india pvt service_tax tin"),
  JP: country("JPY", 81, "japan tokyo osaka 領収 消[費费]税 円 [ぁ-ヿ]{3}", "", "ymd"),
  CN: country("CNY", 86, "beijing shanghai shenzhen 发票 人民币", "china", "ymd"),
  HK: country("HKD", 852, "hong_kong kowloon octopus_card"),
  KR: country("KRW", 82, "seoul busan 영수증 [가-힣]{3}", "korea", "ymd"),
  AE: country("AED", 971, "dubai abu_dhabi sharjah ajman u\\.?a\\.?e دبي درهم الامارات", "trn dhs"),
  SA: country("SAR", 966, r`saudi riyadh jeddah dammam ksa (?<!\d)3\d{13}3(?!\d) الرياض جدة السعودية ر\.س`, "ريال sr"),
  EG: country("EGP", 20, r`egypt cairo giza جنيه ج\.م القاهرة l\.e (?<!\d)01[0125]\d{8}(?!\d)(?=[^]*[ء-ي]{3}) [ء-ي]{3}[^]*\s01[0125]\d{8}(?!\d)`, r`alexandria 14_% %_14 le`),
  QA: country("QAR", 974, "qatar doha الدوحة", "ريال qr"),
  MA: country("MAD", 212, r`maroc morocco casablanca marrakech rabat ice:?_\d{15}`, `${FRENCH} dhs?`),
  ZA: country("ZAR", 27, r`south_africa johannesburg cape_town pretoria durban [a-z]+\.co\.za vat\D{0,12}4\d{9}(?!\d)`, "vat pty"),
}; // prettier-ignore
