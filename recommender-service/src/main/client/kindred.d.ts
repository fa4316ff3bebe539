/** An integer is taken as its digits. */
export type Id = string | number;

export type Json = string | number | boolean | null | Json[] | { [name: string]: Json };

/**
 * What the page knows of a visit: up to 20 texts or numbers, `language` and `device` included. Null takes a name out.
 * Only `interests` may be a list. Anything else is left out with a warning.
 */
export type Context = Record<string, string | number | null | undefined | string[]>;

export interface ConnectOptions {
  /** A browser key. Any other kind is refused, as it must never be in a page. */
  key: string;
  /** Kindred's address, with its prefix if it has one. By default, where this module was loaded from. */
  server?: string;
  /** True to store and send nothing personal until `setConsent(true)`. */
  consent?: boolean;
  /** Given to `setContext`. */
  context?: Context;
}

export interface ListOptions {
  /** The item on the page, or those in the cart. */
  items?: Id[];
  limit?: number;
  /** The `next_cursor` of the page before. */
  cursor?: string;
  /** Public attributes to add to those that draw a card. */
  attributes?: string[];
  /** Values for the scenario's `$param` filters. */
  params?: Record<string, string | number | boolean | string[] | undefined>;
  /** Laid over the client's context, for this list alone. */
  context?: Context;
  /** Once it is aborted, the call rejects rather than ask, or ask again. A request that is on its way goes on. */
  signal?: AbortSignal;
}

export interface SearchOptions extends ListOptions {
  /** The fields whose values are counted among all results: `genres`, `tags` or `attributes__brand`. */
  facets?: string[];
}

/** One of the lists that a page shows together. */
export interface RowOptions extends Omit<ListOptions, "signal"> {
  scenario: string;
}

export interface PageOptions {
  /** Items that the page shows already. They and their groups are left out. */
  exclude?: Id[];
  /** The item whose page this is. It is in no list, and counts as viewed. This reports no event. */
  viewed?: Id[];
}

export interface Recommendation {
  item_id: string;
  title: string | null;
  genres: string[];
  score: number;
  /** `support` counts the people, or for "together" the orders, behind a sentence that speaks of them. */
  reason: { text: string; support?: number };
  attributes?: Record<string, Json>;
}

export interface List {
  /** Send it with impressions and clicks. */
  recommendation_id: string;
  /** Only during an experiment. */
  variant?: string;
  /** Only where the scenario does not fill its list, which may therefore be empty. */
  fill?: false;
  /** The names of the attributes that draw a card. An item has its `regular_price` only during a sale. */
  roles?: { price?: string; regular_price?: string; currency?: string; image?: string; url?: string };
  next_cursor: string | null;
  items: Recommendation[];
}

export interface SearchResults extends List {
  /** The number of results on all pages. */
  total: number;
  /** The words that were searched for instead, if the query was respelled. */
  corrected?: string;
  /** For each facet that was asked for, its values with the commonest first. */
  facets?: Record<string, { value: string | number | boolean; count: number }[]>;
}

export interface EventDetails {
  recommendation_id?: string;
  quantity?: number;
  /** Money, for the whole quantity. */
  value?: number;
  rating?: number;
  order_id?: Id;
  /** Random by default. Give your own if the page may report the same thing again, as after a reload. */
  event_id?: Id;
  /** Laid over the client's context, for this event alone. */
  context?: Context;
}

/** A refusal has a `status` and a `code`. A network failure or a timeout has neither. */
export interface KindredError extends Error {
  status?: number;
  code?: string;
}

/**
 * Fires `change` when lists are for someone else: after a sign-in here, or a sign-out or a change of consent in any tab.
 * It also fires after a change of context or interests. Remove the lists that you drew yourself, and ask again.
 */
export interface Client extends EventTarget {
  /** False while consent is awaited or withdrawn. */
  readonly personal: boolean;
  /**
   * A scenario's list for the visitor or the signed-in user. It reflects the events tracked before the call, unless they
   * take over 3 seconds to send. If the person changes before the answer, it is the new person's list. A prerendered
   * page gets it once it is opened.
   */
  list(scenario: string, options?: ListOptions): Promise<List>;
  /** The same for a scenario with the source `search`. With no words in `q`, it is a category page. */
  search(scenario: string, q: string, options?: SearchOptions): Promise<SearchResults>;
  /**
   * Up to 20 such lists in one request, with no item in two of them. Earlier ones choose first. It never rejects: a list
   * that cannot be had is an `error` in its place.
   */
  rows(rows: RowOptions[], options?: PageOptions): Promise<(List | { error: KindredError })[]>;
  /** Reads any route that the bare key may read, such as `/items`. Nothing personal is sent. */
  get<T = Json>(path: string, query?: Record<string, Id | boolean | Id[] | undefined>): Promise<T>;
  /**
   * Queues an event. False if it was not taken: there is no consent, too many are waiting, or it is an impression from
   * an earlier person's list.
   */
  track(type: string, itemId: Id, details?: EventDetails): boolean;
  /**
   * Sends waiting events now. False if one that it sent was refused or did not arrive. It never rejects: what did not
   * arrive is tried again later.
   */
  flush(): Promise<boolean>;
  /**
   * Changes these names of the context that goes with this page's lists and events. At first it has `language` and
   * `device`. None of it is sent while the client is not `personal`.
   */
  setContext(changes: Context): void;
  /**
   * Stores the genres or tags that the visitor or the signed-in user chose, in place of the earlier ones. False if they
   * were not sent: there is no consent, or the person has changed. It rejects if Kindred refuses or cannot be reached.
   */
  setInterests(interests: string[]): Promise<boolean>;
  /**
   * Acts as this user from now on, and merges the visitor into them. Call it on every page.
   * `getToken` asks your backend for the user's access token, at first and whenever the last one is refused.
   * It has 10 seconds to answer.
   */
  signIn(userId: Id, getToken: () => string | Promise<string>): void;
  /**
   * Signs the user out in every tab, and in pages that Back restores. Any page may call it, with or without `signIn`.
   * It changes nothing if nobody was signed in.
   */
  signOut(): void;
  /** Waits for consent, unless `setConsent` has been called already. A visitor that this page made is erased. */
  requireConsent(): void;
  /**
   * Reaches every tab. False also erases the visitor, here and on the server. The result is then false for as long as
   * the server has not confirmed that; this page and later ones keep trying.
   */
  setConsent(given: boolean): Promise<boolean>;
  /** Calls the listener whenever this person's recommendations change. Returns a function that stops it. */
  watch(listener: () => void): () => void;
}

/** The page's one client for this server and key. Rows with the same two share it. */
export function connect(options: ConnectOptions): Client;

/** The attributes of `<kindred-row>`, for a framework's own declarations. */
export interface RowAttributes {
  /** The same as `key`, which React and Vue keep for themselves. */
  "browser-key"?: string;
  server?: string;
  scenario: string;
  item?: Id;
  /** Comma-separated, or a JSON array. */
  items?: string;
  limit?: number | string;
  /** As in an address: `country=DE&size=M`. */
  params?: string;
  /** Likewise. It is laid over the client's context, for this row's list and events. */
  context?: string;
  /** For items that have none of their own. */
  currency?: string;
  /** What screen readers say before a struck-out price; "was" by default. */
  "was-label"?: string;
  /** Replaces the items' own links: `/products/{item_id}`. */
  link?: string;
  label?: string;
  live?: boolean;
  "no-view"?: boolean;
  /** The page draws the cards: for each item of `kindred-load`, a child whose `slot` is `item-` and the item's id. */
  "own-cards"?: boolean;
  consent?: "required";
}

export class KindredRow extends HTMLElement {
  /** Throws if the row has no browser key. */
  readonly client: Client;
  /** Asks for the list again. The cards stay as they are if it is unchanged or cannot be had. */
  refresh(): Promise<void>;
}

/** The attributes of `<kindred-search>`, for a framework's own declarations. */
export interface SearchAttributes
  extends Pick<
    RowAttributes,
    "browser-key" | "server" | "scenario" | "limit" | "params" | "context" | "currency" | "link" | "consent"
  > {
  /** A query to search for, at first and whenever this changes. */
  q?: string;
  /** The parameter of the page's address that keeps the query, for links, reloads and Back. */
  "query-param"?: string;
  /** A JSON object that replaces some of the box's English texts: `{"submit": "Suchen"}`. */
  texts?: string;
}

declare global {
  interface HTMLElementTagNameMap {
    "kindred-row": KindredRow;
    "kindred-search": HTMLElement;
  }

  interface GlobalEventHandlersEventMap {
    /** A row that has no `items` to ask about has only an empty `items` here. */
    "kindred-load": CustomEvent<Partial<SearchResults> & Pick<List, "items">>;
    /** A query was submitted. `preventDefault()` keeps the box from searching, so that you can open a page for it. */
    "kindred-search": CustomEvent<{ q: string }>;
    "kindred-error": CustomEvent<KindredError>;
    /** `preventDefault()` stops the link from being followed. The click is still reported. */
    "kindred-click": CustomEvent<{ item: Recommendation; control: HTMLElement; event: MouseEvent }>;
  }
}
