// Chains print their name as a logo, which OCR garbles. Matching against known names restores the usual spelling.
import { editDistance } from "../text/text";
import { domainsIn, lettersOf } from "./names";
import type { Fragment, Row } from "./rows";

const CHAINS = {
  meals: `Applebee's, Arby's, Baskin-Robbins, Buffalo Wild Wings, Burger King, Caffè Nero, Carl's Jr., Cheesecake Factory,
    Chick-fil-A, Chili's, Chipotle, Costa Coffee, Cracker Barrel, Dairy Queen, Del Taco, Denny's, Domino's, Dunkin',
    El Pollo Loco, Five Guys, Greggs, Hard Rock Cafe, Hardee's, Hooters, IHOP, In-N-Out Burger, Jack in the Box, Jamba Juice,
    Jersey Mike's, Jimmy John's, Jollibee, KFC, Krispy Kreme, Little Caesars, McDonald's, Nando's, Olive Garden,
    Outback Steakhouse, P.F. Chang's, Panda Express, Panera Bread, Papa John's, Peet's Coffee, Pizza Express, Pizza Hut, Popeyes,
    Pret A Manger, Qdoba, Red Lobster, Red Robin, Shake Shack, Starbucks, Subway, Sweetgreen, Taco Bell, Texas Roadhouse,
    TGI Fridays, Tim Hortons, Vapiano, Waffle House, Wagamama, Wendy's, Wetherspoon, Whataburger, White Castle, Wingstop`,
  fuel: `Aral, ARCO, BP, Caltex, Cepsa, Chevron, Circle K, Citgo, Esso, Exxon, Mobil, OMV, Orlen, Petro-Canada, Petronas,
    Repsol, Sheetz, Shell, Speedway, Sunoco, Texaco, TotalEnergies, Valero`,
  supplies: `Ace Hardware, B&Q, Bauhaus, Best Buy, Bunnings, Canadian Tire, Currys, FedEx Office, Harbor Freight, Hornbach, IKEA,
    Leroy Merlin, Lowe's, MediaMarkt, Menards, Micro Center, OBI, Office Depot, OfficeMax, Officeworks, RadioShack, Ryman, Screwfix,
    Staples, The Home Depot, The UPS Store, WHSmith`,
  lodging: `Best Western, Comfort Inn, Crowne Plaza, Days Inn, DoubleTree, Hampton Inn, Hilton, Holiday Inn, Hyatt, Marriott,
    Motel One, Novotel, Premier Inn, Radisson, Sheraton, Travelodge`,
  "": `7-Eleven, Albert Heijn, Albertsons, Aldi, Asda, Auchan, Barnes & Noble, Bed Bath & Beyond, Big Lots, Billa, Boots, Carrefour,
    Coles, Costco, CVS Pharmacy, Dollar General, Dollar Tree, Dollarama, Duane Reade, Edeka, El Corte Inglés, Family Dollar,
    FamilyMart, Food Lion, Fred Meyer, GameStop, Giant Eagle, H-E-B, Hannaford, Harris Teeter, Hy-Vee, Intermarché, JCPenney,
    Kaufland, King Soopers, Kmart, Kohl's, Kroger, Lawson, Lidl, Loblaws, Macy's, Marks & Spencer, Marshalls, Meijer, Mercadona,
    Michaels, Migros, Monoprix, Morrisons, Nordstrom, Old Navy, Petco, PetSmart, Poundland, Primark, Publix, Ralphs, REWE, Rite Aid,
    Ross, Rossmann, Safeway, Sainsbury's, Sam's Club, Sears, ShopRite, Shoppers Drug Mart, Smart & Final, Sobeys, Spar, Sprouts,
    Stop & Shop, Superdrug, T.J. Maxx, Target, Tesco, Toys R Us, Trader Joe's, Vons, Waitrose, Walgreens, Walmart, Wawa, Wegmans,
    Whole Foods Market, WinCo Foods, Winn-Dixie, Woolworths`,
};

const TOP_ROWS = 6;
const SMALL_PRINT = /thank|shopping|visit|survey|feedback|www|\.com|welcome|reward|danke|merci|gracias/;

const KNOWN = Object.entries(CHAINS).flatMap(([category, names]) =>
  names.split(/,\s+/).map((name) => ({
    name,
    category,
    key: lettersOf(name.replace(/^The | (?:Market|Pharmacy|Burger|Steakhouse)$/g, "")),
  })),
);

export interface Chain {
  name: string;
  key: string;
  /** Empty for a general store. */
  category: string;
  fragment: Fragment;
}

/**
 * A short name may also be an ordinary word, so it must match exactly. A long one tolerates one wrong letter in six.
 */
function isLogo(letters: string, key: string): boolean {
  const [seen = "", wanted = ""] = [letters, key].map((one) => one.replace(/[i1]/g, "l").replaceAll("0", "o"));
  if (seen === wanted || (key.length >= 7 && seen.includes(wanted))) return true;
  return (
    key.length >= 6 && Math.abs(seen.length - key.length) <= 2 && editDistance(seen, wanted) <= (key.length + 1) / 6
  );
}

/** Finds a known chain at the top of a receipt or in its small print. */
export function findChain(rows: Row[]): Chain | undefined {
  for (const { fragments } of rows.slice(0, TOP_ROWS)) {
    for (const fragment of fragments) {
      const letters = lettersOf(
        fragment.text.replace(/^(?:welcome to )?(?:the )?|(?<=\p{L}{2})\W*(?:store|no)?\W*\d{3,}$/giu, ""),
      );
      const known = KNOWN.find(({ key }) => isLogo(letters, key));
      if (known) return { ...known, fragment };
    }
  }
  for (const {
    plain,
    fragments: [fragment],
  } of rows.filter((row) => SMALL_PRINT.test(row.plain))) {
    const letters = lettersOf(plain);
    const domains = domainsIn(plain);
    const known = KNOWN.find(({ key }) => domains.includes(key) || (key.length >= 7 && letters.includes(key)));
    if (known && fragment) return { ...known, fragment };
  }
}
