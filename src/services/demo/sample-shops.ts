// Sample data: every shop, street and person here is made up.

export interface Shop {
  name: string;
  address: string[];
  category: string;
  currency: string;
  tax: [label: string, percent: number];
  /** Each item's usual price, in minor units. */
  goods: Record<string, number>;
  purposes: string[];
}

const SALES_TAX: Shop["tax"] = ["Sales tax", 8];
const inPortland = (street: string) => [street, "Portland, OR 97204"];

// prettier-ignore
export const SHOPS: Shop[] = [
  { name: "Copper Kettle Cafe", address: inPortland("14 Alder Walk"), category: "meals", currency: "USD", tax: SALES_TAX,
    goods: { "Flat white": 475, "Soup of the day": 850, "Club sandwich": 1250, "Lemon tart": 550 }, purposes: ["Lunch with a candidate", ""] },
  { name: "Noodle Harbor", address: inPortland("220 Quay Street"), category: "meals", currency: "USD", tax: SALES_TAX,
    goods: { "Miso ramen": 1600, Gyoza: 900, "Green tea": 350, "Rice bowl": 1450 }, purposes: ["Team lunch", "Dinner before the release", ""] },
  { name: "Bluebird Cabs", address: inPortland("9 Depot Road"), category: "travel", currency: "USD", tax: SALES_TAX,
    goods: { Fare: 2850, "Airport fee": 400, "Waiting time": 325 }, purposes: ["To the airport", "Customer visit"] },
  { name: "Juniper Court Hotel", address: ["501 Lake Avenue", "Chicago, IL 60601"], category: "lodging", currency: "USD", tax: ["Room tax", 17],
    goods: { "Room, one night": 16900, Breakfast: 2200, Parking: 3500 }, purposes: ["Trade fair", "Customer workshop"] },
  { name: "Ridgeway Fuel", address: inPortland("77 Summit Highway"), category: "fuel", currency: "USD", tax: SALES_TAX,
    goods: { Unleaded: 4620, "Screen wash": 599 }, purposes: ["Rental car", ""] },
  { name: "Paper & Pin Supply", address: inPortland("36 Printers Row"), category: "supplies", currency: "USD", tax: SALES_TAX,
    goods: { "Copy paper": 899, "Whiteboard pens": 1149, "USB-C cable": 1599, Notebooks: 1275 }, purposes: ["For the office", ""] },
  { name: "Lumen Cloud Tools", address: ["800 Market Lane", "Austin, TX 78701"], category: "software", currency: "USD", tax: SALES_TAX,
    goods: { "Monthly plan": 2900, "Extra seat": 1200 }, purposes: ["Design tool subscription"] },
  { name: "Gasthaus Lindenhof", address: ["Gartenstraße 12", "10115 Berlin"], category: "meals", currency: "EUR", tax: ["MwSt", 19],
    goods: { Tagesgericht: 1650, Apfelschorle: 420, Käsespätzle: 1390 }, purposes: ["Dinner with the Berlin office"] },
  { name: "Thames & Tweed Rail", address: ["2 Station Approach", "London SE1 7ND"], category: "travel", currency: "GBP", tax: ["VAT", 20],
    goods: { "Off-peak return": 5840, "Seat reservation": 300 }, purposes: ["Conference"] },
  { name: "Hotel Momiji", address: ["3-8-1 Minato", "Tokyo, Japan"], category: "lodging", currency: "JPY", tax: ["Tax", 10],
    goods: { "Single room": 14800, Breakfast: 1800 }, purposes: ["Supplier visit"] },
];

export const FIRST_NAMES = "Amara Bruno Chloé Dev Elif Farid Greta Hiro Inés Jonas Keiko Luca Maya".split(" ");
export const LAST_NAMES = "Okafor Lindqvist Moreau Patel Yilmaz Haddad Novak Tanaka Duarte Weber Quinn".split(" ");

export const REJECTIONS = [
  "This looks like a personal expense.",
  "Please say who attended.",
  "Please name the project.",
];
