// Kindred in a page: connect() gives a client, and <kindred-row> draws a list. Apache License 2.0.

const TIMEOUT_MS = 10_000;
const BATCH_MS = 1000;
const BATCH_EVENTS = 25;
const MAX_PAUSE_MS = 60_000;
const MAX_WAITING_EVENTS = 500;
const KEEPALIVE_BYTES = 60_000;

// biome-ignore lint/suspicious/noConsole: nothing else tells a developer of a wrong key or name
const warn = (error) => console.warn(`Kindred: ${error.message}`);
const isFinal = ({ status }) => status >= 400 && status < 500 && ![401, 408, 429].includes(status);
const longer = (pause) => Math.min(pause * 2, MAX_PAUSE_MS);
const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
const segment = encodeURIComponent;

/** A value in the browser's storage, or in memory where that is blocked or full. */
function stored(area, name) {
  let unsaved = null;
  return {
    get() {
      try {
        return unsaved ?? JSON.parse(globalThis[area].getItem(name));
      } catch {
        return null;
      }
    },
    set(value) {
      try {
        globalThis[area][value ? "setItem" : "removeItem"](name, JSON.stringify(value));
        unsaved = null;
      } catch {
        unsaved = value;
      }
    },
  };
}

/** A body goes as text/plain, which with a token in the query needs no CORS preflight. */
async function send(server, path, { query = {}, token, json, signal = AbortSignal.timeout(TIMEOUT_MS), ...init }) {
  const url = new URL(path, server);
  for (const [name, values] of Object.entries({ ...query, access_token: token })) {
    for (const value of [values ?? []].flat()) {
      url.searchParams.append(name, value);
    }
  }
  const body = JSON.stringify(json);
  const posted = body && { method: "POST", body, keepalive: new Blob([body]).size < KEEPALIVE_BYTES };
  const response = await fetch(url, { credentials: "omit", signal, ...posted, ...init });
  if (!response.ok) {
    const { detail = `status ${response.status}`, code } = await response.json().catch(() => ({}));
    throw Object.assign(new Error(detail), { status: response.status, code });
  }
  return response;
}

/** Events stay in the tab's storage until they are answered, so the next page sends what this one could not. */
class Outbox {
  #store;
  #post;
  #events;
  #sending = new Map();
  #timer;
  #pause = BATCH_MS;
  /** Settles when the events that may change a list have been sent. */
  urgentSent;

  constructor(name, post) {
    this.#store = stored("sessionStorage", name);
    this.#post = post;
  }

  open() {
    this.#events ??= [this.#store.get()].flat().filter((event) => event?.event_id);
    this.#keep(this.#events);
  }

  add(event) {
    this.open();
    const urgent = event.type !== "impression";
    if (this.#events.length >= MAX_WAITING_EVENTS / (urgent ? 1 : 2)) {
      return false;
    }
    this.#keep([...this.#events, event]);
    if (urgent) {
      this.urgentSent = Promise.resolve().then(() => this.flush());
    }
    return true;
  }

  async flush() {
    const waiting = this.#events?.filter((event) => !this.#sending.has(event)) ?? [];
    while (waiting.length) {
      const batch = waiting.splice(0, BATCH_EVENTS);
      const sent = this.#deliver(batch).then(() => batch.map((event) => this.#sending.delete(event)));
      batch.map((event) => this.#sending.set(event, sent));
    }
    await Promise.all(this.#sending.values());
  }

  clear() {
    this.#keep([]);
    return this.flush();
  }

  async #deliver(batch) {
    try {
      await this.#post(batch);
      this.#pause = BATCH_MS;
    } catch (error) {
      if (!isFinal(error)) {
        this.#pause = longer(this.#pause);
        return this.#keep(this.#events);
      }
      if (batch.length > 1) {
        // A batch is refused whole, so halve it until the bad event is alone.
        await this.#deliver(batch.slice(0, batch.length >> 1));
        return this.#deliver(batch.slice(batch.length >> 1));
      }
      warn(error);
    }
    this.#keep(this.#events.filter((event) => !batch.includes(event)));
  }

  #keep(events) {
    this.#events = events;
    this.#store.set(events.length ? events : null);
    if (events.length) {
      this.#timer ??= setTimeout(() => {
        this.#timer = null;
        this.flush();
      }, this.#pause);
    }
  }
}

class Client extends EventTarget {
  #server;
  #key;
  #name;
  #saved;
  #renewal;
  #visitor;
  #user;
  #required = false;
  #consent;
  #tabs;
  #watchers = new Set();
  #stream;

  constructor(server, key, name) {
    super();
    this.#server = server;
    this.#key = key;
    this.#name = name;
    this.#saved = stored("localStorage", name);
    this.#visitor = this.#actor("", (refused) => this.#visitorAccess(refused));
    this.#tabs = new BroadcastChannel(name);
    this.#tabs.onmessage = () => this.#withdraw();
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => {
      this.flush();
      this.#follow();
    });
  }

  get personal() {
    return this.#consent ?? !this.#required;
  }

  async get(path, query) {
    return (await send(this.#server, `./${path.replace(/^\//, "")}`, { query, token: this.#key })).json();
  }

  async list(scenario, { items, limit, cursor, attributes = [], params = {} } = {}) {
    const path = `scenarios/${segment(scenario)}/items`;
    const named = Object.entries(params).map(([name, value]) => [`param.${name}`, value]);
    const query = { item_id: items, limit, cursor, attributes: ["@card", ...attributes].join() };
    Object.assign(query, Object.fromEntries(named));
    if (this.personal) {
      const actor = this.#user ?? this.#visitor;
      actor.outbox.open();
      await actor.outbox.urgentSent;
      try {
        return await (await this.#call(actor, () => path, { query })).json();
      } catch (error) {
        // Past the limit on new visitors, a list for everyone is better than none.
        if (this.personal && error.status !== 429) {
          throw error;
        }
      }
    }
    return this.get(path, query);
  }

  track(type, item_id, { event_id = randomId(), ...details } = {}) {
    const event = JSON.parse(JSON.stringify({ ...details, type, item_id, event_id }));
    return this.personal && (this.#user ?? this.#visitor).outbox.add(event);
  }

  async flush() {
    await Promise.all([this.#visitor.outbox.flush(), this.#user?.outbox.flush()]);
  }

  signIn(id, getToken) {
    const user_id = String(id);
    if (this.#user?.id === user_id) {
      this.#user.getToken = getToken;
      return;
    }
    // By now getToken may give the next user's token.
    const newToken = () => {
      if (this.#user?.id !== user_id) {
        throw Object.assign(new Error("the user has signed out"), { status: 403 });
      }
      return this.#user.getToken();
    };
    let token;
    const access = async (refused) => {
      const known = token;
      const value = await known?.catch(() => null);
      if (known === token && (!value || value === refused?.value)) {
        token = Promise.resolve().then(newToken);
      }
      const fresh = await token;
      return { user_id, value: fresh, init: { headers: { Authorization: `Bearer ${fresh}` } } };
    };
    this.#become({ ...this.#actor(user_id, access), getToken });
  }

  signOut() {
    if (this.#user) {
      this.#become(null);
    }
  }

  requireConsent() {
    const wasPersonal = this.personal;
    this.#required = true;
    this.#consentChanged(wasPersonal);
  }

  async setConsent(given) {
    if (given === true) {
      const wasPersonal = this.personal;
      this.#consent = true;
      this.#consentChanged(wasPersonal);
      return true;
    }
    this.#tabs.postMessage("withdrawn");
    let visitor = this.#saved.get();
    this.#saved.set(null);
    await this.#withdraw();
    const erase = () =>
      send(this.#server, `users/${segment(visitor.user_id)}`, {
        method: "DELETE",
        token: visitor.access_token,
        keepalive: true,
      });
    try {
      if (visitor) {
        await erase().catch(async (error) => {
          visitor = error.status === 401 ? await this.#refresh(visitor) : visitor;
          return visitor && erase();
        });
      }
      return true;
    } catch (error) {
      warn(error);
      return false;
    }
  }

  watch(listener) {
    this.#watchers.add(listener);
    if (this.#watchers.size === 1) {
      this.#follow();
    }
    return () => {
      if (this.#watchers.delete(listener) && !this.#watchers.size) {
        this.#follow();
      }
    };
  }

  #actor(id, access) {
    const post = (json) => this.#call(actor, () => "feedback", { json });
    const actor = { id, access, outbox: new Outbox(`${this.#name} ${id}`, post) };
    return actor;
  }

  #become(user) {
    this.flush();
    this.#user = user;
    this.#changed();
  }

  #withdraw() {
    const wasPersonal = this.personal;
    this.#consent = false;
    const sent = Promise.all([this.#visitor.outbox.clear(), this.#user?.outbox.clear()]);
    this.#consentChanged(wasPersonal);
    return sent;
  }

  #consentChanged(wasPersonal) {
    if (wasPersonal !== this.personal) {
      this.#changed();
    }
  }

  #changed() {
    if (this.#user && this.personal) {
      this.#user.merged = this.#merge(this.#user).catch(warn);
    }
    this.#follow();
    this.dispatchEvent(new Event("change"));
  }

  async #merge(user) {
    this.#visitor.outbox.open();
    await Promise.allSettled([this.#visitor.outbox.flush(), this.#renewal]);
    const visitor = this.#saved.get();
    if (visitor) {
      const json = { from_token: visitor.refresh_token };
      await this.#call({ access: user.access }, (id) => `users/${id}/merge`, { json }).catch((error) => {
        if (!isFinal(error)) {
          throw error;
        }
        warn(error);
      });
      this.#saved.set(null);
    }
  }

  /** Every personal request passes here. A token that is refused is replaced, once. */
  async #call(actor, path, options, refused) {
    await (options.json ? null : actor.merged);
    this.#needConsent();
    const access = await actor.access(refused);
    this.#needConsent();
    try {
      return await send(this.#server, path(segment(access.user_id)), { ...options, ...access.init });
    } catch (error) {
      if (error.status !== 401 || refused) {
        throw error;
      }
      return this.#call(actor, path, options, access);
    }
  }

  #needConsent() {
    if (!this.personal) {
      throw new Error("there is no consent");
    }
  }

  async #visitorAccess(refused) {
    let visitor = this.#saved.get();
    if (!visitor?.access_token || visitor.access_token === refused?.value) {
      visitor = await this.#renew(visitor);
    } else if (visitor.renew_at < Date.now()) {
      this.#renew(visitor).catch(warn);
    }
    return { user_id: visitor.user_id, value: visitor.access_token, init: { token: visitor.access_token } };
  }

  /** One at a time, across rows and tabs: they are all one visitor. */
  #renew(old) {
    let started = false;
    const renew = async () => {
      started = true;
      const known = this.#saved.get();
      if (known?.access_token && known.access_token !== old?.access_token) {
        return known;
      }
      this.#needConsent();
      const { user_id, access_token, refresh_token, expires_in } =
        (known?.refresh_token && (await this.#refresh(known))) ||
        (await (await send(this.#server, "auth/visitors", { method: "POST", token: this.#key })).json());
      const visitor = { user_id, access_token, refresh_token, renew_at: Date.now() + (expires_in * 1000) / 2 };
      this.#needConsent();
      this.#saved.set(visitor);
      return visitor;
    };
    // There are no locks over plain HTTP, or where storage is blocked.
    this.#renewal ??= (async () => navigator.locks.request(this.#name, renew))()
      .catch((error) => (started ? Promise.reject(error) : renew()))
      .finally(() => {
        this.#renewal = null;
      });
    return this.#renewal;
  }

  /** Null if the visitor has expired. */
  #refresh({ refresh_token }) {
    return send(this.#server, "auth/refresh", { json: { refresh_token } }).then(
      (response) => response.json(),
      (error) => (error.status === 401 || isFinal(error) ? null : Promise.reject(error)),
    );
  }

  /** One stream for all rows, and none in a hidden tab: a browser has few connections to a host. */
  async #follow() {
    this.#stream?.abort();
    this.#stream = new AbortController();
    const { signal } = this.#stream;
    let pause = BATCH_MS;
    while (this.personal && this.#watchers.size && !document.hidden && !signal.aborted) {
      const actor = this.#user ?? this.#visitor;
      try {
        const { body } = await this.#call(actor, (id) => `recommend/${id}/stream`, { signal });
        const reader = body.pipeThrough(new TextDecoderStream()).getReader();
        for (let rest = "", part = await reader.read(); !part.done; part = await reader.read()) {
          const lines = (rest + part.value).split("\n");
          rest = lines.pop();
          const id = lines.findLast((line) => line.startsWith("id:"));
          pause = BATCH_MS;
          if (id && id !== actor.listId) {
            actor.listId = id;
            this.#watchers.forEach((listener) => void queueMicrotask(listener));
          }
        }
      } catch {
        pause = longer(pause);
      }
      await new Promise((resume) => setTimeout(resume, pause * (1 + Math.random())));
    }
  }
}

export function connect({ key, server = new URL(".", import.meta.url).href, consent }) {
  if (!key?.startsWith("kbk_")) {
    throw new Error("key must be a browser key, which starts with kbk_");
  }
  const base = new URL(server.replace(/\/?$/, "/"), document.baseURI).href;
  const name = `kindred ${base} ${key}`;
  // Two copies of this module must agree on consent.
  const shared = Symbol.for(name);
  globalThis[shared] ??= new Client(base, key, name);
  if (consent) {
    globalThis[shared].requireConsent();
  }
  return globalThis[shared];
}

const LINK = /^https?:/;
const IMAGE = /^(https?:|data:image\/)/;
const OWN_FIELDS = ["item_id", "title", "reason", "price", "image", "url"];
const GLANCE_MS = 500;
const SAME_VIEW_MS = 60_000;
const PLACEHOLDERS = 8;
const STYLE = `
:host { display: block; height: 18rem; contain: inline-size }
:host([hidden]), [hidden] { display: none !important }
* { box-sizing: border-box }
ul { display: flex; gap: var(--kindred-gap, 1rem); height: 100%; margin: 0; padding: 4px; list-style: none;
  overflow: auto hidden; scrollbar-width: thin }
li { flex: 0 0 var(--kindred-card-width, 10rem); min-width: 0 }
a { display: flex; flex-direction: column; gap: .25rem; height: 100%; color: inherit; text-decoration: none }
a[href]:hover [part=title] { text-decoration: underline }
img, [part=placeholder] { height: calc(100% - 4.5em); border-radius: .5rem; background: #8882 }
img { flex: none; width: 100%; object-fit: cover }
span { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; line-height: 1.3; overflow: hidden;
  overflow-wrap: anywhere }
[part=price] { -webkit-line-clamp: 1; font-weight: 600 }
[part=empty] { display: grid; place-content: center; height: 100% }
::slotted([data-item]) { height: 100% }`;
const BLANK = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E";
const lastViews = new Map();

function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

/** The browser's own parser says what the scheme is, whatever spaces and capitals disguise it. */
function address(value, allowed) {
  const [first] = [value].flat();
  try {
    const { href } = new URL(first, document.baseURI);
    return first && typeof first === "string" && allowed.test(href) ? href : null;
  } catch {
    return null;
  }
}

function money(price, currency, language) {
  if (!/^-?\d+(\.\d+)?$/.test(price)) {
    return price;
  }
  try {
    const style = currency ? { style: "currency", currency } : { minimumFractionDigits: 2 };
    return new Intl.NumberFormat(language || undefined, style).format(price);
  } catch {
    return `${price} ${currency ?? ""}`;
  }
}

function defaultCard() {
  return element(
    "a",
    { part: "link", "data-link": "url" },
    element("img", { part: "image", "data-image": "image", alt: "", loading: "lazy" }),
    element("span", { part: "title", "data-text": "title" }),
    element("span", { part: "price", "data-text": "price" }),
  );
}

/** Item data only ever becomes text or a checked address, never markup. */
function fill(card, fields) {
  for (const node of card.querySelectorAll("[data-text], [data-link], [data-image]")) {
    const { text, link, image } = node.dataset;
    const href = link && address(fields[link], LINK);
    if (text) {
      node.textContent = [fields[text] ?? []].flat().join(", ");
    }
    if (href) {
      node.href = href;
    }
    if (image) {
      node.addEventListener("error", () => node.setAttribute("src", BLANK), { once: true });
      node.src = address(fields[image], IMAGE) ?? BLANK;
    }
  }
}

export class KindredRow extends (globalThis.HTMLElement ?? Object) {
  static observedAttributes =
    "key browser-key server scenario item items limit params currency link label live consent".split(" ");

  #list = element("ul", { part: "list", role: "list" });
  #empty = element("div", { part: "empty" }, element("slot", { name: "empty" }, "No recommendations right now."));
  #cards = new Map();
  #sight = new IntersectionObserver((entries) => entries.map((entry) => this.#sighted(entry)), { threshold: 0.5 });
  #client;
  #unwatch;
  #timer;
  #turn = 0;
  #shown;
  #viewed;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.attachShadow({ mode: "open" }).append(this.#list, this.#empty);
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
    const turn = ++this.#turn;
    try {
      const list = await this.#load();
      const shown = JSON.stringify(list.items.map(({ item_id, title, attributes }) => [item_id, title, attributes]));
      if (turn === this.#turn && shown !== this.#shown) {
        const cards = list.items.map((item, place) => this.#card(item, place, list));
        this.#draw(cards.length ? "ready" : "empty", cards);
        this.#shown = shown;
        this.#tell("load", list);
      }
    } catch (error) {
      if (turn === this.#turn) {
        warn(error);
        if (!this.#shown) {
          this.#draw("error", []);
        }
        this.#tell("error", error);
      }
    }
    if (turn === this.#turn) {
      this.#reportView();
    }
  }

  #option(name) {
    return this.getAttribute(name) || undefined;
  }

  #tell(name, detail) {
    const init = { detail, bubbles: true, composed: true, cancelable: true };
    return this.dispatchEvent(new CustomEvent(`kindred-${name}`, init));
  }

  #stop() {
    this.#turn++;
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
    } catch {
      // refresh() meets the same fault, and reports it unless the page has set a key by then.
    }
    this.#timer = setTimeout(() => {
      this.refresh();
      this.#unwatch = this.hasAttribute("live") ? this.#client?.watch(() => this.refresh()) : null;
    });
  };

  #load() {
    const [scenario, item, listed = ""] = ["scenario", "item", "items"].map((name) => this.#option(name));
    if (!scenario) {
      throw new Error("<kindred-row> needs a scenario");
    }
    const items = listed.startsWith("[") ? JSON.parse(listed) : listed.split(/\s*,\s*/).filter(Boolean);
    if (this.hasAttribute("items") && !items.length && !item) {
      return { items: [] };
    }
    const wanted = [...(this.#template()?.querySelectorAll("*") ?? [])]
      .flatMap(({ dataset }) => [dataset.text, dataset.link, dataset.image])
      .filter((name) => name && !OWN_FIELDS.includes(name));
    return this.client.list(scenario, {
      items: item ? [item, ...items] : items,
      limit: this.#option("limit"),
      params: Object.fromEntries(new URLSearchParams(this.#option("params"))),
      attributes: [...new Set(wanted)],
    });
  }

  #template() {
    return this.querySelector(":scope > template")?.content;
  }

  #reportView() {
    const item = this.#option("item");
    if (!item || item === this.#viewed || this.hasAttribute("no-view")) {
      return;
    }
    // Several rows on a product's page are one view.
    if (Date.now() - lastViews.get(item) < SAME_VIEW_MS) {
      this.#viewed = item;
    } else if (this.#client?.track("view", item)) {
      this.#viewed = item;
      lastViews.set(item, Date.now());
    }
  }

  #card(item, place, { roles = {}, recommendation_id }) {
    const { item_id, attributes = {} } = item;
    const currency = attributes.currency ?? this.#option("currency");
    const template = this.#template();
    const node = element("li", { part: "card" });
    // A template's copy stays in the page, where the page's styles reach it.
    const content = template ? element("div", { slot: place, "data-item": item_id }) : node;
    content.append(template ? document.importNode(template, true) : defaultCard());
    fill(content, {
      ...attributes,
      item_id,
      title: item.title ?? item_id,
      reason: item.reason?.text,
      price: money(attributes[roles.price], currency, this.closest("[lang]")?.lang),
      image: attributes[roles.image],
      url: this.#option("link")?.replaceAll("{item_id}", segment(item_id)) ?? attributes[roles.url],
    });
    if (template) {
      node.append(element("slot", { name: place }));
    }
    const card = { node, content, item, report: (type) => this.#client.track(type, item_id, { recommendation_id }) };
    node.onclick = node.onauxclick = (event) => this.#clicked(card, event);
    return card;
  }

  #draw(state, cards) {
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

if (globalThis.customElements && !customElements.get("kindred-row")) {
  customElements.define("kindred-row", KindredRow);
}
