import { BATCH_MS, longer, sleep } from "./time.js";

/** One stream for all rows, and none in a hidden tab: a browser has few connections to a host. */
export class Updates {
  #open;
  #listeners = new Set();
  #stream;
  #listId;

  /** open gives the stream's response, or null if there may be none. */
  constructor(open) {
    this.#open = open;
    document.addEventListener("visibilitychange", () => this.follow());
  }

  watch(listener) {
    this.#listeners.add(listener);
    if (this.#listeners.size === 1) {
      this.follow();
    }
    return () => {
      if (this.#listeners.delete(listener) && !this.#listeners.size) {
        this.follow();
      }
    };
  }

  async follow() {
    this.#stream?.abort();
    this.#stream = new AbortController();
    const { signal } = this.#stream;
    let pause = BATCH_MS;
    while (this.#listeners.size && !document.hidden && !signal.aborted) {
      try {
        const response = await this.#open(signal);
        if (!response) {
          return;
        }
        const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
        for (let rest = "", part = await reader.read(); !part.done; part = await reader.read()) {
          const lines = (rest + part.value).split("\n");
          rest = lines.pop();
          const id = lines.findLast((line) => line.startsWith("id:"));
          pause = BATCH_MS;
          if (id && id !== this.#listId) {
            this.#listId = id;
            this.#listeners.forEach((listener) => void queueMicrotask(listener));
          }
        }
      } catch {
        pause = longer(pause);
      }
      await sleep(pause * (1 + Math.random()));
    }
  }
}
