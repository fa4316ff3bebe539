import { randomId, stored } from "./storage.js";
import { whenShown } from "./time.js";

/** A page that is being left has closed its channels. */
function post(channel, message) {
  try {
    channel.postMessage(message);
  } catch {
    // The other pages find the change in storage.
  }
}

/**
 * A stay is one person's time at this browser. A sign-out, another user's sign-in or a withdrawal of consent ends it.
 *
 * All pages share a note of it, { id, user, consent }, and look at it before every personal act, since a page that
 * is frozen, prerendered or in the back/forward cache hears nothing. The note may exist only with consent and working
 * storage, so open pages are also told by message. A page that cannot know what it has missed assumes the worst.
 */
export class Stay {
  #name;
  #note;
  #seen;
  #tell;
  #withdrawals;
  #users;
  /** While messages may be missed. It lasts until the page is back, as other events come before the one that says so. */
  #away = document.prerendering;

  /** tell is given what changed: { ended, user, consent }. A user of null is nobody; undefined is no news. */
  constructor(name, tell) {
    this.#name = name;
    this.#tell = tell;
    this.#note = stored("localStorage", `${name} stay`);
    this.#seen = this.#note.get();
    this.#listen();
    // Why a note has gone comes by message: it is a withdrawal, or the site has cleared its storage.
    addEventListener("storage", () => this.#note.get() && this.check());
    addEventListener("pagehide", () => this.#hidden());
    addEventListener("pageshow", ({ persisted }) => persisted && this.#restored());
    if (this.#away) {
      whenShown(() => this.#back());
    }
  }

  get id() {
    return this.#seen?.id;
  }

  get user() {
    return this.#seen?.user;
  }

  check() {
    const [seen, note] = [this.#seen, this.#note.get()];
    this.#seen = note;
    const ended = Boolean(seen) && seen.id !== note?.id;
    const given = note?.consent && note.consent !== seen?.consent;
    const withdrawn = this.#away && ended && !note;
    const user = ended && (note || this.#away) ? (note?.user ?? null) : undefined;
    this.#tell({ ended, user, consent: given ? true : withdrawn ? false : undefined });
  }

  /** Begins a stay if there is none. */
  keep(changes) {
    if (changes || !this.#seen) {
      this.#write({ id: randomId(), ...this.#seen, ...changes });
    }
  }

  /** The next stay is this user's, or nobody's. */
  end(user) {
    this.#write(this.#seen && { id: randomId(), user, consent: this.#seen.consent });
  }

  announce(user, ended) {
    post(this.#users, { user, ended });
  }

  withdraw() {
    post(this.#withdrawals, this.id ?? "");
    this.#write(null);
  }

  /** Takes back a note that should not have been written, unless a page has given consent since. */
  retract() {
    if (!this.#seen?.consent) {
      this.#write(null);
    }
  }

  #write(note) {
    this.#seen = note;
    this.#note.set(note);
  }

  #listen() {
    // Release 1.1 takes any message on the first channel for a withdrawal.
    this.#withdrawals = new BroadcastChannel(this.#name);
    this.#withdrawals.onmessage = ({ data: id }) => {
      this.#note.forgetUnsaved();
      const note = this.#note.get();
      if (!note?.consent || note.id === id) {
        this.#seen = note;
        this.#tell({ ended: true, consent: false });
      }
    };
    this.#users = new BroadcastChannel(`${this.#name} user`);
    this.#users.onmessage = ({ data: { user, ended } }) => {
      if (ended) {
        this.#note.forgetUnsaved();
      }
      this.#tell({ user });
      this.check();
    };
  }

  /** A message to a cached page would make the browser throw the page away. */
  #hidden() {
    this.#away = true;
    this.#withdrawals.close();
    this.#users.close();
  }

  #restored() {
    this.#listen();
    this.#note.forgetUnsaved();
    this.#back();
    // A user who is not in the note may have signed out unheard.
    this.#tell({ user: this.user ?? null });
  }

  #back() {
    this.check();
    this.#away = false;
  }
}
