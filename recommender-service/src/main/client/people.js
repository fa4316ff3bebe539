// Those whom a page can act as.

import { isRefusal, OVERTAKEN, send, warn } from "./http.js";
import { stored } from "./storage.js";
import { sleep, TIMEOUT_MS } from "./time.js";

export const renewed = (server, { refresh_token }) =>
  send(server, "auth/refresh", { json: { refresh_token } }).then((response) => response.json());

export const accessOf = (visitor) => ({
  visitor,
  user_id: visitor.user_id,
  value: visitor.access_token,
  init: { token: visitor.access_token },
});

/** The anonymous person at this browser, whose tokens all tabs share. */
export class Visitor {
  #server;
  #key;
  #name;
  #wanted;
  #renewal;
  saved;
  /** The id of the visitor that this page made, if it did. */
  made;

  constructor(server, key, name, wanted) {
    this.#server = server;
    this.#key = key;
    this.#name = name;
    this.#wanted = wanted;
    this.saved = stored("localStorage", name);
  }

  /** Gives the tokens away, so that the next visitor is a new one. */
  take() {
    const visitor = this.saved.get();
    this.saved.set(null);
    return visitor;
  }

  /** If there is no visitor, takes the tokens that ask gives, which may be none. Other tabs wait for that. */
  async arrive(ask) {
    if (!this.saved.get()) {
      await this.#renewOnce(null, ask);
    }
  }

  async access(refused) {
    const visitor = this.saved.get();
    if (!visitor?.access_token || visitor.access_token === refused?.value) {
      const fresh = await this.#renewOnce(visitor);
      return fresh ? accessOf(fresh) : this.access(refused);
    }
    if (visitor.renew_at < Date.now()) {
      this.#renewOnce(visitor).catch(warn);
    }
    return accessOf(visitor);
  }

  /** One at a time, across rows and tabs: they are all one visitor. */
  #renewOnce(old, ask) {
    let started = false;
    const renew = () => {
      started = true;
      return this.#renew(old, ask);
    };
    // There are no locks over plain HTTP, or where storage is blocked.
    this.#renewal ??= (async () => navigator.locks.request(this.#name, renew))()
      .catch((error) => (started ? Promise.reject(error) : renew()))
      .finally(() => {
        this.#renewal = null;
      });
    return this.#renewal;
  }

  async #renew(old, ask) {
    const known = this.saved.get();
    if (known?.access_token && known.access_token !== old?.access_token) {
      return known;
    }
    this.#needWanted();
    const tokens = await (ask ? ask() : this.#tokens(known));
    if (!tokens) {
      return;
    }
    const { user_id, access_token, refresh_token, expires_in } = tokens;
    this.#needWanted();
    if (this.saved.get()?.user_id !== known?.user_id) {
      // Another tab has made a visitor, or taken this one away, meanwhile.
      return this.#renew(old);
    }
    const visitor = { user_id, access_token, refresh_token, renew_at: Date.now() + (expires_in * 1000) / 2 };
    this.saved.set(visitor);
    if (user_id !== known?.user_id) {
      this.made = user_id;
    }
    return visitor;
  }

  async #tokens(known) {
    if (known?.refresh_token) {
      try {
        return await renewed(this.#server, known);
      } catch (error) {
        if (!isRefusal(error)) {
          throw error;
        }
      }
    }
    return (await send(this.#server, "auth/visitors", { method: "POST", token: this.#key })).json();
  }

  #needWanted() {
    if (!this.#wanted()) {
      throw OVERTAKEN;
    }
  }
}

/** A signed-in user. Their token is only ever in this page's memory. */
export class User {
  #token;
  #asking;
  id;
  /** Null once they have signed out, as it may then give the next user's token. */
  getToken;
  /** Settles after the first try at merging their visitor. */
  merged;

  constructor(id, getToken) {
    this.id = id;
    this.getToken = getToken;
  }

  async access(refused) {
    if (!this.#token || this.#token === refused?.value) {
      this.#token = null;
      this.#asking ??= this.#ask().finally(() => {
        this.#asking = null;
      });
      await this.#asking;
    }
    return { user_id: this.id, value: this.#token, init: { headers: { Authorization: `Bearer ${this.#token}` } } };
  }

  /** A token that comes too late is still kept, for the next request. */
  async #ask() {
    const { getToken } = this;
    if (!getToken) {
      throw Object.assign(new Error("the user has signed out"), { status: 403 });
    }
    const answered = (async () => {
      this.#token = await getToken();
    })();
    await Promise.race([answered, sleep(TIMEOUT_MS)]);
    if (!this.#token) {
      throw new Error("the token function gave no token in time");
    }
  }
}
