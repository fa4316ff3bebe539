// Waiting, and trying again.

export const TIMEOUT_MS = 10_000;
export const BATCH_MS = 1000;
const BRIEF_MS = 3000;
const MAX_PAUSE_MS = 60_000;

export const longer = (pause) => Math.min(pause * 2, MAX_PAUSE_MS);
export const sleep = (ms) => new Promise((resume) => setTimeout(resume, ms));
const next = (target, type) => new Promise((resume) => target.addEventListener(type, resume, { once: true }));

/** For what should come first, but is not worth a time-out of its own. */
export const briefly = (promise) => Promise.race([promise, sleep(BRIEF_MS)]);

/** Runs at once, or in a prerendered page when someone opens it. Nobody may ever do so. */
export const whenShown = (action) =>
  document.prerendering ? next(document, "prerenderingchange").then(action) : action();

/** Settles once the page is shown and its own scripts have run, which may ask for consent, sign in or sign out. */
export async function pageReady() {
  const [navigation] = performance.getEntriesByType("navigation");
  if (document.readyState !== "complete" && !navigation?.domContentLoadedEventStart) {
    const signs = ["DOMContentLoaded", "load", "pagehide"].map((type) => next(globalThis, type));
    await Promise.race([...signs, sleep(TIMEOUT_MS)]);
  }
  // A later task, as what the page put off until it is shown comes first.
  await (document.prerendering && whenShown(sleep));
}

/** Runs an action after a pause, which grows with each failure. */
export class Retry {
  #action;
  #timer;
  #pause = BATCH_MS;

  constructor(action) {
    this.#action = action;
  }

  later() {
    this.#timer ??= setTimeout(() => {
      this.#timer = null;
      this.#action();
    }, this.#pause);
  }

  failed() {
    this.#pause = longer(this.#pause);
    this.later();
  }

  succeeded() {
    this.#pause = BATCH_MS;
  }
}
