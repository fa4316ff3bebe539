import { isRefusal, segment, send, warn } from "./http.js";
import { renewed } from "./people.js";
import { randomId, stored } from "./storage.js";
import { Retry } from "./time.js";

const MAX_WAITING_MERGES = 50;

/**
 * Visitors that nobody acts as any more, each { id, visitor, into }. One is kept until Kindred has merged it into that
 * user and no other, or without a user, erased it. Any page may finish what another could not.
 */
export class Handovers {
  #server;
  #store;
  #quiet;
  #merge;
  #running = new Map();
  #retry = new Retry(() => this.settle());

  /** quiet waits for visitors' requests, which must arrive first. merge gives null if this page cannot try. */
  constructor(server, name, quiet, merge) {
    this.#server = server;
    this.#store = stored("localStorage", `${name} handovers`);
    this.#quiet = quiet;
    this.#merge = merge;
  }

  add(visitor, into) {
    if (visitor) {
      const others = this.#read().filter((other) => other.visitor.user_id !== visitor.user_id);
      const recent = others.filter((other, place) => !other.into || others.length - place < MAX_WAITING_MERGES);
      this.#write([...recent, { id: randomId(), visitor, into }]);
    }
  }

  eraseAll() {
    for (const { visitor } of this.#read().filter(({ into }) => into)) {
      this.add(visitor);
    }
  }

  /** Tries each once. True if no visitor is left to erase. */
  async settle() {
    await this.#quiet();
    await Promise.all(this.#read().map((handover) => this.#tryOnce(handover)));
    return this.#read().every(({ into }) => into);
  }

  #tryOnce(handover) {
    const { id } = handover;
    if (!this.#running.has(id)) {
      this.#running.set(
        id,
        this.#try(handover).finally(() => this.#running.delete(id)),
      );
    }
    return this.#running.get(id);
  }

  async #try({ id, visitor, into }) {
    try {
      if (!(await (into ? this.#merge(visitor, into) : this.#erase(visitor)))) {
        return;
      }
      this.#retry.succeeded();
    } catch (error) {
      warn(error);
      // Kindred itself erases a visitor whose tokens have expired.
      if (error.code !== (into ? "invalid_request" : "token_expired")) {
        return isRefusal(error) || this.#retry.failed();
      }
    }
    this.#write(this.#read().filter((other) => other.id !== id));
  }

  #erase(visitor) {
    const erase = ({ user_id, access_token: token }) =>
      send(this.#server, `users/${segment(user_id)}`, { method: "DELETE", token, keepalive: true });
    return erase(visitor).catch((error) =>
      error.status === 401 ? renewed(this.#server, visitor).then(erase) : Promise.reject(error),
    );
  }

  #read() {
    return [this.#store.get()].flat().filter((handover) => handover?.visitor);
  }

  #write(handovers) {
    this.#store.set(handovers.length ? handovers : null);
  }
}
