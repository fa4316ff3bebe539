import { isFinal, OVERTAKEN, warn } from "./http.js";
import { stored } from "./storage.js";
import { Retry } from "./time.js";

const BATCH_EVENTS = 100;
const MAX_WAITING_EVENTS = 500;
export const WAIT = Symbol();

const identity = ({ event_id, type, item_id }) => JSON.stringify([event_id, type, item_id]);

/**
 * Events stay in the tab's storage until they are answered, so the next page sends what this one could not. No copy is
 * kept in memory: it would be stale in a page that Back restores.
 */
export class Outbox {
  #store;
  #senderOf;
  #prepare;
  #sending = new Map();
  #retry = new Retry(() => this.flush());

  /**
   * senderOf gives the function that posts an event, WAIT if this page may not yet, or null if nobody ever may.
   * Each flush first awaits prepare.
   */
  constructor(name, senderOf, prepare) {
    this.#store = stored("sessionStorage", name);
    this.#senderOf = senderOf;
    this.#prepare = prepare;
  }

  add(event) {
    const events = this.#read();
    const room = events.length < MAX_WAITING_EVENTS / (event.type === "impression" ? 2 : 1);
    if (room) {
      this.#write([...events, event]);
    }
    return room;
  }

  /** Sends in a moment, with whatever else has come by then. */
  flushSoon() {
    this.#retry.later();
  }

  /** True unless an event that it sent was refused or did not arrive. */
  async flush() {
    await this.#prepare();
    const batches = new Map();
    for (const event of this.#read()) {
      const sender = this.#senderOf(event);
      batches.set(sender, [...(batches.get(sender) ?? []), event]);
    }
    this.#remove(batches.get(null) ?? []);
    for (const [sender, events] of batches) {
      if (sender && sender !== WAIT) {
        this.#send(events, sender);
      }
    }
    const errors = await Promise.all(this.#sending.values());
    return errors.includes(OVERTAKEN) ? this.flush() : !errors.some(Boolean);
  }

  /** Gives events another owner. They may have arrived already, which Kindred notices only from their first sender. */
  reassign(matches, owner, firstSender) {
    const events = this.#read();
    this.#write(events.map((event) => (matches(event) ? { ...event, ...owner } : event)));
    if (firstSender) {
      this.#send(events.filter(matches), firstSender);
    }
  }

  /** Takes over the events that release 1.1 kept under another name. */
  inherit(name, owner) {
    const old = new Outbox(name);
    this.#write([...this.#read(), ...old.#read().map((event) => ({ ...event, ...owner }))]);
    old.clear();
  }

  clear() {
    this.#write([]);
  }

  #send(events, sender) {
    const waiting = events.filter((event) => !this.#sending.has(identity(event)));
    while (waiting.length) {
      const batch = waiting.splice(0, BATCH_EVENTS);
      const sent = this.#deliver(batch, sender).finally(() =>
        batch.map((event) => this.#sending.delete(identity(event))),
      );
      batch.map((event) => this.#sending.set(identity(event), sent));
    }
  }

  /** Gives an error if not all were stored. */
  async #deliver(batch, sender) {
    try {
      await sender(batch);
      this.#retry.succeeded();
      this.#remove(batch);
    } catch (error) {
      if (!isFinal(error)) {
        this.#retry.failed();
        return error;
      }
      if (batch.length > 1) {
        // A batch is refused whole, so halve it until the bad event is alone.
        const first = await this.#deliver(batch.slice(0, batch.length >> 1), sender);
        return (await this.#deliver(batch.slice(batch.length >> 1), sender)) ?? first;
      }
      warn(error);
      if (error.status === 400 && batch[0].context) {
        // The event is worth more than its context.
        return this.#deliver([{ ...batch[0], context: undefined }], sender);
      }
      this.#remove(batch);
      return error;
    }
  }

  #remove(events) {
    const gone = new Set(events.map(identity));
    this.#write(this.#read().filter((event) => !gone.has(identity(event))));
  }

  #read() {
    return [this.#store.get()].flat().filter((event) => event?.event_id);
  }

  #write(events) {
    this.#store.set(events.length ? events : null);
  }
}
