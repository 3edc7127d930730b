// The demo shop as a native app: a state, and the widgets that each screen shows for it.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

import { root } from "./packages.mjs";

const shop = runInNewContext(`${readFileSync(`${root}features/app/data.js`, "utf8")}; shop`);

const text = (words, id) => ({ kind: "text", text: words, id });
const heading = (words, id) => ({ kind: "heading", text: words, id });
const button = (words, tap, id) => ({ kind: "button", text: words, tap, id });

export class Shop {
  /** `data` is what the app has on disk, and outlives it. */
  constructor(data) {
    Object.assign(this, { data, user: data.user, placed: shop.orders, dialog: null, menu: null, history: [] });
    this.show(this.user ? "orders" : "login");
  }

  show(name) {
    if (!this.user && ["orders", "search"].includes(name)) name = "login";
    this.visit = { name, values: { country: shop.countries[0] }, products: shop.products };
    this.history.push(this.visit);
  }

  buy(item) {
    this.placed = shop.ordersWith(item);
    this.visit.asksForRating = true;
  }

  back() {
    if (this.history.length > 1) this.history.pop();
    this.visit = this.history.at(-1);
  }

  widgets() {
    return this[this.visit.name](this.visit, this.visit.values).filter(Boolean);
  }

  field(id, label, more) {
    const { values } = this.visit;
    return { kind: "field", id, label, value: values[id] ?? "", set: (value) => (values[id] = value), ...more };
  }

  toggle(id, label) {
    const { values } = this.visit;
    return { kind: "switch", id, text: label, checked: Boolean(values[id]), tap: () => (values[id] = !values[id]) };
  }

  navigation() {
    const signOut = () => {
      this.user = this.data.user = undefined;
      this.show("login");
    };
    const links = [button("My orders", () => this.show("orders")), button("Catalogue", () => this.show("search"))];
    return { kind: "bar", children: [...links, button("Sign out", signOut, "sign-out")] };
  }

  login(visit, values) {
    const submit = () => {
      visit.error = shop.signInError(values.user, values.password);
      if (visit.error) return;
      this.user = "Ada";
      if (values.remember) this.data.user = "Ada";
      this.show("orders");
    };
    return [
      heading("Sign in"),
      this.field("user", "User name", { submit }),
      this.field("password", "Password", { submit, secure: true }),
      this.toggle("remember", "Remember me"),
      visit.error && text(visit.error, "error"),
      button("Sign in", submit, { ios: "loginBtn", android: "login" }),
      button("Create an account", () => this.show("signup")),
      button("Help", () => this.show("help")),
    ];
  }

  signup(visit, values) {
    const submit = () => {
      visit.error = shop.signUpError(values.name ?? "", values.email ?? "");
      if (visit.error) return;
      this.account = values;
      this.show("receipt");
    };
    const choose = (country) => () => ([values.country, this.menu] = [country, null]);
    const open = () => (this.menu = shop.countries.map((country) => ({ kind: "row", children: [text(country)], tap: choose(country) })));
    return [
      heading("Join the shop"),
      this.field("name", "Full name"),
      this.field("email", "Email", { placeholder: "you@example.com", submit }),
      { kind: "picker", id: "country", label: "Country", value: values.country, tap: open },
      this.toggle("newsletter", "Send me the newsletter"),
      visit.error && text(visit.error, "error"),
      { ...button("Create account", submit), composed: true },
      heading("Terms of sale"),
      ...shop.terms.map((term) => text(term)),
    ];
  }

  receipt() {
    const { name, email, country, newsletter } = this.account;
    const facts = [text(email, "account"), text(country, "ships-to"), text(newsletter ? "Yes" : "No", "subscribed")];
    return [heading(`Welcome, ${name}!`, "welcome"), ...facts, button("Back to sign in", () => this.show("login"))];
  }

  orders(visit) {
    const close = () => (visit.asksForRating = false);
    if (visit.asksForRating) return [heading("Enjoying the shop?"), button("Rate it", close), button("Not now", close)];
    const sorter = (words, key) =>
      button(words, () => {
        visit.ascending = visit.ascending === key ? null : key;
        this.placed = shop.sorted(this.placed, key, visit.ascending ? 1 : -1);
      });
    const cancel = (order) => () => {
      const accept = () => {
        this.placed = this.placed.filter((other) => other !== order);
        visit.notice = `Order ${order.number} was cancelled.`;
      };
      this.dialog = { text: `Cancel order ${order.number}?`, accept };
    };
    const header = [sorter("Order", "number"), sorter("Item", "item"), sorter("Total", "total"), text("Action")];
    const cells = (order) => [...[`${order.number}`, order.item, shop.price(order.total)].map((it) => text(it)), button("Cancel", cancel(order))];
    const rows = [header, ...this.placed.map(cells)].map((children) => ({ kind: "row", children }));
    const table = { kind: "list", id: "orders", children: rows };
    return [this.navigation(), heading("Hello, Ada", "greeting"), visit.notice && text(visit.notice, "notice"), table];
  }

  search(visit, values) {
    const submit = () => {
      const found = shop.search(values.query ?? "");
      visit.products = null;
      setTimeout(() => (visit.products = found), shop.searchMs);
    };
    const rows = (visit.products ?? []).map((product) => ({ kind: "row", children: [text(product)] }));
    return [
      this.navigation(),
      heading("Find a light"),
      this.field("query", "Search products", { placeholder: "Lamp, candle, bulb", submit }),
      text(visit.products ? shop.summary(rows.length) : "Searching…", "summary"),
      { kind: "list", id: "results", children: rows },
    ];
  }

  help() {
    return [{ kind: "webview", id: "help" }];
  }
}
