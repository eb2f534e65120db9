import { expect, test } from "vitest";
import { fiscalCodeIn } from "./fiscal-codes";

const german = (data) =>
  `V0;Till1;Kassenbeleg-V1;${data};18;112;2026-02-16T23:10:00.000Z;2026-02-16T23:11:00.000Z;ecdsa-plain-SHA256;unixTime;c2ln;a2V5`;
const austrian = (counter) =>
  `_R1-AT1_Till1_77_2026-02-17T09:30:00_12,00_5,50_0,00_0,00_0,00_${counter}_1a2b_cHJldg==_c2ln`;
const portuguese = (kind, state) =>
  `A:500000000*B:999999990*C:PT*D:${kind}*E:${state}*F:20260217*G:FS 1/7*H:SAMPLE-7*N:2.30*O:12.30`;
const saudi = Buffer.concat(
  ["مطعم العينة", "300000000000003", "2026-02-17T22:30:00Z", "1,150.00", "150.00"].map((text, place) =>
    Buffer.concat([Buffer.from([place + 1, Buffer.byteLength(text)]), Buffer.from(text)]),
  ),
).toString("base64");

test.each([
  [german("Beleg^11.90_10.70_0.00_0.00_0.00^22.60:Bar"), { total: 22_600, likelyTax: 2600, currency: "EUR" }],
  [german("Beleg^-11.90_0.00_0.00_0.00_0.00^-11.90:Bar"), { total: -11_900 }],
  [austrian("Y291bnQ="), { total: 17_500, likelyTax: 2500, currency: "EUR" }],
  [portuguese("FS", "N"), { total: 12_300, tax: 2300 }],
  [portuguese("NC", "N"), { total: -12_300, tax: -2300 }],
  [saudi, { merchant: "مطعم العينة", total: 1_150_000, tax: 150_000, currency: "SAR" }],
  ["https://tax.example/ValidarQR?nif=B00000000&numserie=7&fecha=17-02-2026&importe=241.4", { total: 241_400 }],
  ["https://tax.example/QRTBAI/?id=TBAI-B00000000-170226-btFpwP8dcLGAF-237&s=T&nf=7&i=4.70&cr=007", { total: 4700 }],
])("%s", (code, values) => {
  expect(fiscalCodeIn(code)).toMatchObject({ ...values, day: "2026-02-17" });
});

test.each([
  german("Beleg^11.90_x_0.00_0.00_0.00^"),
  "https://shop.example/survey?importe=5.00",
  "AQAAAAAAAAAAAAAAAAAAAAAAAAAA",
  "",
])("%s is no fiscal code", (code) => {
  expect(fiscalCodeIn(code)).toBeNull();
});

test.each([
  [german("Beleg^11.90_0.00_0.00_0.00_0.00^11.90:Bar"), undefined],
  [german("AVTraining^11.90_0.00_0.00_0.00_0.00^11.90:Bar"), "training"],
  [german("AVBelegabbruch^11.90_0.00_0.00_0.00_0.00^"), "cancelled"],
  [german("AVBestellung^11.90_0.00_0.00_0.00_0.00^"), "pro_forma"],
  [austrian("VFJB"), "training"],
  [portuguese("FR", "N"), undefined],
  [portuguese("FS", "A"), "cancelled"],
  [portuguese("CM", "N"), "pro_forma"],
])("%s is of the kind %s", (code, kind) => {
  expect(fiscalCodeIn(code).kind).toBe(kind);
});
