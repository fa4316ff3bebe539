import { browserContext, contextOf } from "./context.js";
import { Handovers } from "./handovers.js";
import { isFinal, OVERTAKEN, segment, send, warn } from "./http.js";
import { Outbox, WAIT } from "./outbox.js";
import { accessOf, User, Visitor } from "./people.js";
import { alone, listQuery, rowsQuery } from "./queries.js";
import { Stay } from "./stay.js";
import { randomId } from "./storage.js";
import { briefly, pageReady, TIMEOUT_MS, whenShown } from "./time.js";
import { Updates } from "./updates.js";

/** How long a page's view waits for its impressions, so that they share a request. */
const VIEW_MS = 8000;

/** Decides whom this page acts as. Every change of that passes #learn or signIn, and every request #call. */
export class Client extends EventTarget {
  #server;
  #key;
  #name;
  #ready = pageReady();
  #stay;
  #visitor;
  #handovers;
  #outbox;
  #updates;
  #user;
  #required = false;
  #consent;
  #firstStay;
  /** Counts the changes of person or consent. What was begun in an earlier turn is overtaken. */
  #turn = 0;
  /** Counts the people who have left. A visitor who signs in is still the same person. */
  #person = 0;
  /** By user id, also of users who have left: their waiting events may still go with the token in hand. */
  #users = new Map();
  #visitorSender;
  #visitorRequests = new Set();
  /** Settles when the events that may change a list have been sent. */
  #urgentSent;
  /** The items whose views may still be waiting for impressions. */
  #viewing = [];
  /** For each recommendation id, the #person whose list it was. */
  #lists = new Map();
  #context = contextOf(browserContext());

  constructor(server, key, name) {
    super();
    this.#server = server;
    this.#key = key;
    this.#name = name;
    this.#stay = new Stay(name, (news) => this.#learn(news));
    this.#firstStay = !this.#stay.id;
    this.#visitor = new Visitor(server, key, name, () => this.personal && !this.#user);
    this.#visitorSender = this.#sender(this.#visitor);
    this.#outbox = new Outbox(
      `${name} `,
      (event) => this.#senderOf(event),
      () => this.#ready.then(() => this.#stay.check()),
    );
    this.#handovers = new Handovers(
      server,
      name,
      () => this.#ready.then(() => Promise.allSettled(this.#visitorRequests)),
      (visitor, into) => this.#merge(visitor, into),
    );
    this.#updates = new Updates((signal) => this.#openStream(signal));
    addEventListener("online", () => Promise.all([this.flush(), this.#handovers.settle()]));
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
    // The page before may have been left before its view or its click had arrived.
    this.#urgentSent = this.flush();
    this.#handovers.settle();
  }

  get personal() {
    return this.#consent ?? !this.#required;
  }

  async get(path, query) {
    return (await send(this.#server, `./${path.replace(/^\//, "")}`, { query, token: this.#key })).json();
  }

  async list(scenario, options = {}) {
    const path = `scenarios/${segment(scenario)}/items`;
    const list = await this.#read(path, (context) => listQuery(options, context), options);
    this.#lists.set(list.recommendation_id, this.#person);
    return list;
  }

  search(scenario, q, options) {
    return this.list(scenario, { ...options, q });
  }

  async rows(rows, { exclude, viewed } = {}) {
    const page = await this.#read("rows", (context) => ({ ...rowsQuery(rows, context), exclude, viewed }), {
      viewed,
    }).catch((error) => ({ error }));
    return Promise.all(
      rows.map((row, place) => {
        const list = page.rows?.[place] ?? page;
        const { error } = list;
        if (!error) {
          this.#lists.set(list.recommendation_id, this.#person);
          return list;
        }
        // An instance of release 1.1 lacks the route, and a list alone can do without a context that is refused.
        if (page.error ? isFinal(error) : error.status === 400) {
          return alone(this, row);
        }
        return { error: page.error ?? Object.assign(new Error(error.detail), error) };
      }),
    );
  }

  /** The last argument is for rows, whose view goes with their impressions. */
  track(type, item_id, { event_id = randomId(), ...details } = {}, ofPage = false) {
    const context = contextOf(this.#context, details.context);
    const event = JSON.parse(JSON.stringify({ ...details, type, item_id, event_id, context }));
    if (document.prerendering) {
      const person = this.#person;
      return this.personal && Boolean(whenShown(() => person === this.#person && this.#queue(event)));
    }
    return this.#queue(event, ofPage);
  }

  flush() {
    return this.#outbox.flush();
  }

  setContext(changes) {
    const before = JSON.stringify(this.#context);
    this.#context = contextOf(this.#context, changes);
    if (this.personal && JSON.stringify(this.#context) !== before) {
      this.dispatchEvent(new Event("change"));
    }
  }

  async setInterests(interests) {
    const person = this.#person;
    await this.#ready;
    await this.#user?.merged;
    this.#stay.check();
    if (!this.personal || person !== this.#person) {
      return false;
    }
    this.#stay.keep();
    const options = { method: "PATCH", json: { attributes: { interests } } };
    try {
      await this.#call(this.#user ?? this.#visitor, (id) => `users/${id}`, options);
    } catch (error) {
      return error === OVERTAKEN ? false : Promise.reject(error);
    }
    this.dispatchEvent(new Event("change"));
    return true;
  }

  signIn(userId, getToken) {
    const id = String(userId);
    this.#stay.check();
    if (this.#user?.id === id) {
      this.#user.getToken = getToken;
      return;
    }
    if (this.#user) {
      this.signOut();
    }
    const user = new User(id, getToken);
    this.#user = user;
    this.#users.set(id, { user, sender: this.#sender(user) });
    this.#enter();
    this.#changed();
  }

  signOut() {
    this.#stay.check();
    const own = this.#user?.id;
    whenShown(() => {
      const id = own ?? this.#stay.user;
      if (id) {
        // Pages that did not call signIn have made a visitor of this same person.
        this.#giveVisitor(id, this.#stay.id);
        this.#stay.end();
        this.#handovers.settle();
      }
      this.#stay.announce(null, Boolean(id));
      // A prerendered page may have signed someone else in by now.
      this.#learn({ ended: Boolean(id), user: this.#user?.id === own ? null : undefined });
    });
  }

  requireConsent() {
    const wasPersonal = this.personal;
    this.#required = true;
    if (wasPersonal && !this.personal) {
      this.#changed();
      // The same script may go on to give consent.
      queueMicrotask(() => this.personal || whenShown(() => this.#undo()));
    }
  }

  async setConsent(given) {
    const consent = given === true;
    this.#stay.check();
    this.#learn({ consent });
    return whenShown(() => {
      if (this.#consent !== consent) {
        return false;
      }
      if (consent) {
        this.#stay.keep({ consent: randomId() });
        return true;
      }
      this.#stay.withdraw();
      this.#handovers.eraseAll();
      this.#handovers.add(this.#visitor.take());
      return this.#handovers.settle();
    });
  }

  watch(listener) {
    return this.#updates.watch(listener);
  }

  /** Takes in a change, from this page or another. */
  #learn({ ended, user, consent }) {
    const wasPersonal = this.personal;
    const left = this.#user && user !== undefined && user !== this.#user.id;
    if (left) {
      this.#user.getToken = null;
      this.#user = null;
    }
    this.#consent = consent ?? this.#consent;
    if (consent === false) {
      this.#outbox.clear();
      // No other page can erase a visitor that is only in this one's memory.
      this.#handovers.add(this.#visitor.saved.forgetUnsaved());
      this.#handovers.settle();
    }
    if (ended || left || consent === false) {
      this.#visitor.saved.forgetUnsaved();
      this.#urgentSent = null;
      this.#person++;
    }
    if (this.#user && this.personal && !wasPersonal) {
      this.#enter();
    }
    if (wasPersonal !== this.personal || (this.personal && ended) || left) {
      this.#changed();
    }
  }

  #changed() {
    this.#turn++;
    this.flush();
    this.#updates.follow();
    this.dispatchEvent(new Event("change"));
  }

  /** Tells the other pages of this one's user, and with consent makes the stay and its visitor theirs. */
  #enter() {
    const user = this.#user;
    whenShown(() => {
      if (user !== this.#user) {
        return;
      }
      const { id: before, user: other } = this.#stay;
      const replaces = Boolean(other) && other !== user.id;
      if (replaces) {
        this.#stay.end(this.personal ? user.id : undefined);
      }
      if (this.personal) {
        this.#stay.keep({ user: user.id });
        this.#outbox.inherit(`${this.#name} ${user.id}`, { user_id: user.id });
        this.#giveVisitor(user.id, before);
        user.merged = this.#handovers.settle();
      }
      this.#stay.announce(user.id, replaces);
      this.#learn({ ended: replaces });
    });
  }

  /** From here on the visitor and their waiting events are this user's, whatever becomes of the merge. */
  #giveVisitor(user_id, stay) {
    const visitor = this.#visitor.take();
    this.#handovers.add(visitor, user_id);
    this.#outbox.reassign(
      (event) => !event.user_id && (event.stay ?? stay) === stay,
      { user_id, stay: this.#stay.id },
      visitor && this.#sender({ access: () => accessOf(visitor) }),
    );
  }

  #merge({ refresh_token }, into) {
    const { user } = this.#users.get(into) ?? {};
    const json = { from_token: refresh_token };
    return user && this.personal ? this.#call(user, (id) => `users/${id}/merge`, { json }) : null;
  }

  /** Consent turned out to be required after this page had begun without it. An earlier page's visitor stays. */
  #undo() {
    const { made, saved } = this.#visitor;
    const madeHere = made && made === saved.get()?.user_id;
    if (madeHere) {
      this.#handovers.add(this.#visitor.take());
      this.#handovers.settle();
    }
    if (madeHere || this.#firstStay) {
      this.#outbox.clear();
      this.#stay.retract();
    }
  }

  #queue(event, ofPage) {
    this.#stay.check();
    const shown = event.type === "impression";
    if (this.#lists.get(event.recommendation_id) < this.#person) {
      // The list was someone else's. What this person does is still their own.
      if (shown) {
        return false;
      }
      event.recommendation_id = undefined;
    }
    if (!this.personal) {
      return false;
    }
    this.#stay.keep();
    const taken = this.#outbox.add({ ...event, user_id: this.#user?.id, stay: this.#stay.id });
    if (ofPage) {
      this.#viewing.push(event.item_id);
      setTimeout(() => this.flush(), VIEW_MS);
    } else {
      this.#outbox.flushSoon();
      if (!shown) {
        this.#urgentSent = this.flush();
      }
    }
    return taken;
  }

  #senderOf({ user_id, stay = this.#stay.id }) {
    const current = stay === this.#stay.id;
    const sender = user_id ? this.#users.get(user_id)?.sender : current && !this.#user && this.#visitorSender;
    return (this.personal && sender) || (current ? WAIT : null);
  }

  /** Each event names its user, so Kindred refuses it if the token function gave someone else's token. */
  #sender(actor) {
    return (events) => {
      const json = events.map(({ stay, user_id, ...event }) => ({ ...event, user_id: actor.id }));
      return this.#call(actor, () => "feedback", { json });
    };
  }

  /** Asks again if the person changes before the answer, which is then not theirs. */
  async #read(path, queryWith, { signal, viewed = [] }) {
    await this.#ready;
    if (this.#viewing.some((item) => !viewed.includes(item))) {
      this.#viewing = [];
      this.#urgentSent = this.flush();
    }
    for (;;) {
      this.#stay.check();
      signal?.throwIfAborted();
      const turn = this.#turn;
      const answer = this.personal ? this.#readPersonal(path, queryWith, this.#context) : this.get(path, queryWith());
      await Promise.allSettled([answer]);
      this.#stay.check();
      if (turn === this.#turn) {
        return answer;
      }
    }
  }

  /** All its steps share one time-out. */
  async #readPersonal(path, queryWith, context, signal = AbortSignal.timeout(TIMEOUT_MS)) {
    const [turn, user] = [this.#turn, this.#user];
    this.#stay.keep();
    // Side by side, so that a token function which hangs is waited for once.
    await Promise.all([user?.access(), briefly(Promise.all([user?.merged, this.#urgentSent]))]);
    if (turn !== this.#turn) {
      throw OVERTAKEN;
    }
    try {
      const options = { query: { ...queryWith(context), user_id: user?.id }, signal };
      const first = !user && path === "rows" && (await this.#readAsNewVisitor(options));
      return first || (await (await this.#call(user ?? this.#visitor, () => path, options)).json());
    } catch (error) {
      if (context && error.status === 400) {
        // If the context was not at fault, this fails too.
        const list = await this.#readPersonal(path, queryWith, null, signal);
        warn(error);
        return list;
      }
      // Past the limit on new visitors, a list for everyone is better than none.
      return error.status === 429 ? this.get(path, queryWith()) : Promise.reject(error);
    }
  }

  /** Rows that bring their visitor with them. Gives nothing if this browser has a visitor by now. */
  async #readAsNewVisitor({ query, signal }) {
    let [asked, visitor] = [];
    await Promise.allSettled([
      this.#visitor.arrive(async () => {
        const options = { query: { ...query, new_visitor: true }, token: this.#key, signal };
        asked = send(this.#server, "rows", options).then((response) => response.json());
        // A failure is this request's own, and not that of the events which wait for a visitor.
        visitor = (await asked.catch(() => ({}))).visitor;
        return visitor;
      }),
    ]);
    if (!visitor || visitor.user_id === this.#visitor.made) {
      return asked;
    }
    // Nobody will act as them, but an experiment may have counted them.
    this.#handovers.add(visitor);
    this.#handovers.settle();
  }

  async #openStream(signal) {
    await this.#ready;
    await this.#user?.merged;
    const path = (id) => `recommend/${id}/stream`;
    return this.personal && !signal.aborted ? this.#call(this.#user ?? this.#visitor, path, { signal }) : null;
  }

  #call(actor, path, options) {
    const response = this.#request(actor, this.#turn, path, options);
    if (!actor.id) {
      const forget = () => this.#visitorRequests.delete(response);
      this.#visitorRequests.add(response);
      response.then(forget, forget);
    }
    return response;
  }

  /** A token that is refused is replaced, once. */
  async #request(actor, turn, path, options, refused) {
    const needSamePerson = () => {
      this.#stay.check();
      if (!this.personal || (actor === this.#visitor && turn !== this.#turn)) {
        throw OVERTAKEN;
      }
    };
    await this.#ready;
    needSamePerson();
    const access = await actor.access(refused);
    needSamePerson();
    try {
      return await send(this.#server, path(segment(access.user_id)), { ...options, ...access.init });
    } catch (error) {
      if (error.status !== 401 || refused) {
        throw error;
      }
      return this.#request(actor, turn, path, options, access);
    } finally {
      if (this.#consent === false && access.visitor) {
        // This request may have arrived after another tab's erasure.
        this.#handovers.add(access.visitor);
        this.#handovers.settle();
      }
    }
  }
}
