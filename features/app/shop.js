// The behaviour of each page of the shop.

/** @param {string} selector */
const one = (selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector));

/** @param {string} tag @param {...(string | Node)} children */
function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** @param {string} selector @param {string} message */
function say(selector, message) {
  one(selector).textContent = message;
  one(selector).hidden = !message;
}

/** @param {string} selector @param {() => void} handle */
function onSubmit(selector, handle) {
  one(selector).addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}

/** Sends a stranger to the sign-in page, and says whether someone is signed in. */
function requireUser() {
  const signedIn = Boolean(sessionStorage.user ?? localStorage.user);
  if (!signedIn) location.replace("login.html");
  one("#sign-out").addEventListener("click", () => {
    [sessionStorage, localStorage].forEach((storage) => storage.clear());
    location.href = "login.html";
  });
  return signedIn;
}

/** @type {Record<string, () => void>} */
const pages = {
  login() {
    onSubmit("#login", () => {
      const error = shop.signInError(one("#user").value, one("#password").value);
      say("#error", error);
      if (error) return;
      (one("#remember").checked ? localStorage : sessionStorage).user = "Ada";
      location.href = "orders.html";
    });
  },

  signup() {
    one("#country").append(...shop.countries.map((country) => make("option", country)));
    one("#terms").append(make("h2", "Terms of sale"), ...shop.terms.map((term) => make("p", term)));
    onSubmit("#signup", () => {
      const [name, email, country] = ["#name", "#email", "#country"].map((field) => one(field).value);
      const error = shop.signUpError(name, email);
      say("#error", error);
      if (error) return;
      sessionStorage.account = JSON.stringify({ name, email, country, newsletter: one("#newsletter").checked });
      location.href = "receipt.html";
    });
  },

  receipt() {
    if (!sessionStorage.account) return location.replace("signup.html");
    const account = JSON.parse(sessionStorage.account);
    say("#welcome", `Welcome, ${account.name}!`);
    say("#account", account.email);
    say("#ships-to", account.country);
    say("#subscribed", account.newsletter ? "Yes" : "No");
  },

  orders() {
    if (!requireUser()) return;
    const bought = new URLSearchParams(location.search).get("buy");
    if (bought) {
      localStorage.bought = bought;
      document.querySelector("dialog")?.showModal();
    }
    let orders = shop.ordersWith(localStorage.bought);
    one("#export").addEventListener("click", () => {
      const lines = orders.map(({ number, item, total }) => `${number},${item},${total}\n`);
      const href = URL.createObjectURL(new Blob(["Order,Item,Total\n", ...lines], { type: "text/csv" }));
      Object.assign(make("a"), { href, download: `orders-${Date.now()}.csv` }).click();
    });
    /** @param {Order} order */
    function row(order) {
      const cancel = make("button", "Cancel");
      cancel.className = "quiet";
      cancel.addEventListener("click", () => {
        if (!confirm(`Cancel order ${order.number}?`)) return;
        orders = orders.filter((other) => other !== order);
        say("#notice", `Order ${order.number} was cancelled.`);
        draw();
      });
      const total = make("td", shop.price(order.total));
      total.className = "amount";
      return make("tr", make("td", String(order.number)), make("td", order.item), total, make("td", cancel));
    }
    const draw = () => one("tbody").replaceChildren(...orders.map(row));
    for (const button of document.querySelectorAll("[data-sort]")) {
      const header = /** @type {Element} */ (button.parentElement);
      button.addEventListener("click", () => {
        const ascending = header.getAttribute("aria-sort") !== "ascending";
        document.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
        header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
        orders = shop.sorted(orders, /** @type {keyof Order} */ (button.getAttribute("data-sort")), ascending ? 1 : -1);
        draw();
      });
    }
    say("[data-testid=greeting]", "Hello, Ada");
    draw();
  },

  search() {
    if (!requireUser()) return;
    /** @param {string[]} products @param {string} summary */
    function show(products, summary) {
      one("#results").replaceChildren(...products.map((product) => make("li", product)));
      say("#summary", summary);
    }
    onSubmit("#search", () => {
      const found = shop.search(one("#query").value);
      show([], "Searching…");
      setTimeout(() => show(found, shop.summary(found.length)), shop.searchMs);
    });
    show(shop.products, shop.summary(shop.products.length));
  },

  help() {
    one("#ask").addEventListener("click", () => say("#notice", `Thank you. We will answer “${one("#question").value}” soon.`));
  },
};

pages[document.body.dataset.page ?? ""]();
