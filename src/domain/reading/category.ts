/** Keywords for each default category, matched against folded text. One strong keyword is enough. */
const KEYWORDS: Record<string, [strong: string, weak: string]> = {
  lodging: [
    String.raw`folio room ?(?:charge|rate|tax) \d ?nights? accommodation ubernachtung(?:en)? logis nuitees? taxe.de.sejour kurtaxe city.?tax alojamiento pernottamento overnachting 宿泊 숙박`,
    String.raw`hotel motel hostel inn suites resort room zimmer chambre habitacion arrival departure check.?in check.?out anreise abreise ホテル 호텔 فندق`,
  ],
  fuel: [
    String.raw`unleaded diesel gasoline petrol benzin gazole gasolina gasoleo bleifrei super.?e10 sp.?9[58] ron.?9[57] price./?gal(?:lon)? fuel.(?:total|sale) kwh ガソリン 軽油 휘발유 경유 بنزين`,
    String.raw`pump fuel gallons? litres? liters? ltr saule zapfsaule tankstelle shell esso aral chevron exxon petronas 주유`,
  ],
  travel: [
    String.raw`taxi cabs? fare fahrpreis fahrkarte fahrschein boarding flight airlines? airways e-?ticket itinerary parking parkhaus car.(?:hire|rental) mietwagen autovermietung toll peage タクシー 運賃 乗車 택시`,
    String.raw`passenger ride trip rail railways? train bahn bus metro coach seat platform ticket billet departure baggage pickup driver km`,
  ],
  meals: [
    String.raw`restaurante? restoran ristorante trattoria pizzeria bistro brasserie caf+e bakery backerei boulangerie diner dine.?in gratuity trinkgeld pourboire propina coperto レストラン 식당 카페 مطعم`,
    String.raw`table tisch mesa tavolo tafel tbl server waiter kellner camarero guests? covers? pax tip take.?(?:out|away) to.go bar grill kitchen coffee kaffee latte espresso cappuccino americano tea beer bier wine burger pizza sushi salad soup sandwich fries chicken rice noodles? lunch dinner breakfast food`,
  ],
  software: [
    String.raw`software saas hosting domain.(?:name|renewal|registration) cloud`,
    String.raw`subscription licen[sc]e monthly annual plan seats? users? api abonnement lizenz`,
  ],
  supplies: [
    String.raw`station[ae]ry office.supplies burobedarf toner hardware papeterie`,
    String.raw`paper pens? ink cable adapter printer staples? envelopes? notebook folder batter(?:y|ies) keyboard mouse monitor usb`,
  ],
}; // prettier-ignore

const MIN_SCORE = 2;

const patternsOf = (words: string) =>
  words
    .replaceAll(" ?", ".?")
    .split(" ")
    .map((word) => new RegExp(`(?<![a-z])${word}(?![a-z])`));

const MATCHERS = Object.entries(KEYWORDS).map(([category, [strong, weak]]) => ({
  category,
  strong: patternsOf(strong),
  weak: patternsOf(weak),
}));

/** Guesses the category from keywords. Those in the merchant's name count twice. */
export function findCategory(plain: string, merchant: string): string | null {
  const count = (patterns: RegExp[]) =>
    patterns.filter((one) => one.test(plain)).length + patterns.filter((one) => one.test(merchant)).length;
  const [best] = MATCHERS.map(({ category, strong, weak }) => ({
    category,
    score: 2.5 * count(strong) + count(weak),
  })).sort((a, b) => b.score - a.score);
  return best && best.score >= MIN_SCORE ? best.category : null;
}
