// The shop's data and rules. The stand-in devices draw their screens from this file too.
/* exported shop */

/** @typedef {{number: number, item: string, total: number}} Order */

const shop = {
  /** @type {Order[]} */
  orders: [
    { number: 1001, item: "Desk lamp", total: 49 },
    { number: 1002, item: "Beeswax candle", total: 8.5 },
    { number: 1003, item: "Chandelier", total: 1250 },
    { number: 1004, item: "Storm lantern", total: 115 },
    { number: 1005, item: "Filament bulb", total: 12.9 },
  ],
  products: (
    "Arc lamp, Beeswax candle, Bicycle light, Brass sconce, Candle snuffer, Ceiling rose, Chandelier, Desk lamp, " +
    "Dimmer switch, Fairy lights, Filament bulb, Floor lamp, Garden torch, Head torch, Linen shade, Night light, " +
    "Paper lantern, Pendant, Picture light, Spotlight, Storm lantern, Tea lights, Wall washer, Wick trimmer"
  ).split(", "),
  countries: ["Germany", "Japan", "Kenya", "Peru"],
  terms: [
    "Prices include tax.",
    "We ship within two working days.",
    "You can cancel until an order ships.",
    "Returns are free for thirty days.",
    "Bulbs carry a two-year warranty.",
    "Glass is packed by hand.",
    "Breakage in transit is on us.",
    "We keep your address only to deliver.",
    "You can close your account at any time.",
    "Gift cards never expire.",
    "Repairs are quoted before we start.",
    "That is all the small print.",
  ],
  /** How long a search takes, so that its results arrive late. */
  searchMs: 400,

  /** @param {string} user @param {string} password */
  signInError: (user, password) => (user === "ada" && password === "glow-worm" ? "" : "Wrong user name or password."),

  /** @param {string} name @param {string} email */
  signUpError(name, email) {
    if (!name.trim()) return "Please enter your name.";
    return /^\S+@\S+\.\S+$/.test(email) ? "" : "Please enter a valid email address.";
  },

  /** @param {string | null | undefined} item What was last bought, if anything. @returns {Order[]} */
  ordersWith: (item) => (item ? [...shop.orders, { number: 1006, item, total: 20 }] : shop.orders),

  /** @param {number} amount */
  price: (amount) => amount.toLocaleString("en-US", { style: "currency", currency: "USD" }),

  /** @param {Order[]} orders @param {keyof Order} key @param {number} direction 1 or -1 */
  sorted: (orders, key, direction) => [...orders].sort((a, b) => (a[key] > b[key] ? direction : -direction)),

  /** @param {string} query */
  search: (query) => shop.products.filter((product) => product.toLowerCase().includes(query.toLowerCase())),

  /** @param {number} count */
  summary: (count) => (count === 1 ? "1 product" : `${count || "No"} products`),
};
