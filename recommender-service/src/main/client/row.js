import { defaultCard, element, fill, money, OWN_FIELDS } from "./cards.js";
import { connect } from "./connect.js";
import { segment, warn } from "./http.js";
import { randomId } from "./storage.js";
import { STYLE } from "./style.js";

const GLANCE_MS = 500;
const SAME_VIEW_MS = 60_000;
const PLACEHOLDERS = 8;
const lastViews = new Map();

export class KindredRow extends (globalThis.HTMLElement ?? Object) {
  static observedAttributes =
    "key browser-key server scenario item items limit params context currency link label was-label live consent".split(
      " ",
    );

  #heading = element("slot", { name: "heading" });
  #list = element("ul", { part: "list", role: "list" });
  #empty = element("div", { part: "empty" }, element("slot", { name: "empty" }, "No recommendations right now."));
  #cards = new Map();
  #sight = new IntersectionObserver((entries) => entries.map((entry) => this.#sighted(entry)), { threshold: 0.5 });
  #client;
  #unwatch;
  #timer;
  #loading;
  #shown;
  #view;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.attachShadow({ mode: "open" }).append(element("div", {}, this.#heading, this.#list, this.#empty));
    this.shadowRoot.adoptedStyleSheets = [sheet];
  }

  get client() {
    return connect({
      // React and Vue keep "key" for themselves.
      key: this.#option("browser-key") ?? this.#option("key"),
      server: this.#option("server"),
      consent: this.hasAttribute("consent"),
    });
  }

  connectedCallback() {
    this.#restart();
  }

  disconnectedCallback() {
    this.#stop();
    this.#draw("loading", []);
  }

  attributeChangedCallback(_name, before, now) {
    if (before !== now && this.isConnected) {
      this.#restart();
    }
  }

  async refresh() {
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    try {
      const list = await this.#load(signal);
      const shown = JSON.stringify(list.items.map(({ item_id, title, attributes }) => [item_id, title, attributes]));
      if (!signal.aborted && shown !== this.#shown) {
        const cards = list.items.map((item, place) => this.#card(item, place, list));
        this.#draw(cards.length ? "ready" : "empty", cards, list.fill === false);
        this.#shown = shown;
        this.#tell("load", list);
      }
    } catch (error) {
      if (!signal.aborted) {
        warn(error);
        if (!this.#shown) {
          this.#draw("error", []);
        }
        this.#tell("error", error);
      }
    }
    if (!signal.aborted) {
      this.#reportView();
    }
  }

  #option(name) {
    return this.getAttribute(name) || undefined;
  }

  #pairs(name) {
    return Object.fromEntries(new URLSearchParams(this.#option(name)));
  }

  #track(type, item, details) {
    return this.#client?.track(type, item, { ...details, context: this.#pairs("context") });
  }

  #tell(name, detail) {
    const init = { detail, bubbles: true, composed: true, cancelable: true };
    return this.dispatchEvent(new CustomEvent(`kindred-${name}`, init));
  }

  #stop() {
    this.#loading?.abort();
    clearTimeout(this.#timer);
    this.#unwatch?.();
    this.#client?.removeEventListener("change", this.#restart);
    this.#client = null;
  }

  /** Loading waits a moment, so that every row and the page's own script can first ask for consent or sign in. */
  #restart = () => {
    this.#stop();
    const placeholders = Array.from({ length: PLACEHOLDERS }, () => ({ node: element("li", { part: "placeholder" }) }));
    this.#draw("loading", placeholders);
    try {
      this.#client = this.client;
      this.#client.addEventListener("change", this.#restart);
      if (this.#view && !this.#client.personal) {
        // It may be erased. If it is not, its id keeps it from counting twice once consent is given.
        this.#view.reported = false;
      }
    } catch {
      // refresh() meets the same fault, and reports it unless the page has set a key by then.
    }
    this.#timer = setTimeout(() => {
      this.refresh();
      this.#unwatch = this.hasAttribute("live") ? this.#client?.watch(() => this.refresh()) : null;
    });
  };

  #load(signal) {
    const [scenario, item, listed = ""] = ["scenario", "item", "items"].map((name) => this.#option(name));
    if (!scenario) {
      throw new Error("<kindred-row> needs a scenario");
    }
    const items = listed.startsWith("[") ? JSON.parse(listed) : listed.split(/\s*,\s*/).filter(Boolean);
    if (this.hasAttribute("items") && !items.length && !item) {
      return { items: [] };
    }
    const wanted = [...(this.#template()?.querySelectorAll("*") ?? [])]
      .flatMap(({ dataset }) => [dataset.text, dataset.link, dataset.image, dataset.if])
      .filter((name) => name && !OWN_FIELDS.includes(name));
    return this.client.list(scenario, {
      items: item ? [item, ...items] : items,
      limit: this.#option("limit"),
      params: this.#pairs("params"),
      context: this.#pairs("context"),
      attributes: [...new Set(wanted)],
      signal,
    });
  }

  #template() {
    return this.querySelector(":scope > template")?.content;
  }

  #reportView() {
    const item = this.#option("item");
    if (!item || this.hasAttribute("no-view")) {
      return;
    }
    if (item !== this.#view?.item) {
      // Several rows on a product's page are one view.
      const last = lastViews.get(item);
      this.#view = Date.now() - last?.at < SAME_VIEW_MS ? last : { item, at: Date.now(), event_id: randomId() };
      lastViews.set(item, this.#view);
    }
    this.#view.reported ||= this.#track("view", item, { event_id: this.#view.event_id });
  }

  #card(item, place, { roles = {}, recommendation_id }) {
    const { item_id, attributes = {} } = item;
    const currency = attributes[roles.currency ?? "currency"] || this.#option("currency");
    const [price, regular] = [attributes[roles.price], attributes[roles.regular_price]];
    const written = (amount) => money(amount, currency, this.closest("[lang]")?.lang);
    // A scenario may list the regular price itself, and then it comes outside a sale too.
    const reduced = Number.parseFloat(regular) > Number.parseFloat(price);
    const wasLabel = reduced && (this.#option("was-label") ?? "was");
    const template = this.#template();
    const node = element("li", { part: "card" });
    // A template's copy stays in the page, where the page's styles reach it.
    const content = template ? element("div", { slot: place, "data-item": item_id }) : node;
    content.append(template ? document.importNode(template, true) : defaultCard(wasLabel));
    fill(content, {
      ...attributes,
      item_id,
      title: item.title ?? item_id,
      reason: item.reason?.text,
      price: written(price),
      regular_price: reduced ? written(regular) : null,
      currency,
      image: attributes[roles.image],
      url: this.#option("link")?.replaceAll("{item_id}", segment(item_id)) ?? attributes[roles.url],
    });
    if (template) {
      node.append(element("slot", { name: place }));
    }
    const card = { node, content, item, report: (type) => this.#track(type, item_id, { recommendation_id }) };
    node.onclick = node.onauxclick = (event) => this.#clicked(card, event);
    return card;
  }

  #draw(state, cards, mayVanish = false) {
    const focused = [...this.#cards.values()].findIndex(({ node }) => node.matches(":focus-within"));
    const focusedId = [...this.#cards.values()][focused]?.item.item_id;
    this.#sight.disconnect();
    for (const card of this.#cards.values()) {
      clearInterval(card.timer);
      card.content?.remove();
    }
    this.#shown = null;
    this.#cards = new Map(cards.map((card) => [card.node, card]));
    this.#list.replaceChildren(...this.#cards.keys());
    for (const { node, content } of state === "ready" ? cards : []) {
      this.#sight.observe(node);
      if (content !== node) {
        this.append(content);
      }
    }
    const controls = cards.map(({ content }) => content?.querySelector("a[href], button"));
    // Without links to move through, the keyboard needs the list itself to scroll it.
    this.#list.tabIndex = state === "ready" && !controls.some(Boolean) ? 0 : -1;
    this.#list.ariaLabel = this.#option("label") ?? "Recommendations";
    this.#list.inert = state === "loading";
    this.#list.hidden = !cards.length;
    this.#empty.hidden = cards.length > 0;
    this.#heading.hidden = state === "empty";
    this.toggleAttribute("collapsed", mayVanish && state === "empty" && !this.querySelector(":scope > [slot=empty]"));
    this.setAttribute("state", state);
    if (focusedId) {
      const same = cards.findIndex(({ item }) => item?.item_id === focusedId);
      (controls[same] ?? controls[focused] ?? controls.at(-1))?.focus({ preventScroll: true });
    }
  }

  /** A card counts as seen when half of it is on the screen at two checks in a row, in a visible tab. */
  #sighted({ target, intersectionRatio }) {
    const card = this.#cards.get(target);
    clearInterval(card?.timer);
    if (card && !card.seen && intersectionRatio >= 0.5) {
      let glances = 0;
      card.timer = setInterval(() => {
        const painted = target.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) ?? true;
        glances = painted && !document.hidden ? glances + 1 : 0;
        if (glances > 1) {
          this.#seen(card);
        }
      }, GLANCE_MS);
    }
  }

  #seen(card) {
    clearInterval(card.timer);
    card.seen ||= card.report("impression");
  }

  #clicked(card, event) {
    const control = event.target.closest("a[href], button");
    if (event.button < 2 && card.content.contains(control)) {
      this.#seen(card);
      card.report("click");
      if (!this.#tell("click", { item: card.item, control, event })) {
        event.preventDefault();
      }
    }
  }
}
