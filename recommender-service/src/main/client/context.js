// What a page says about a visit.

import { MAX_QUERY_BYTES, warn } from "./http.js";

const MAX_CONTEXT = 20;
const MAX_TEXT = 255;
const TABLET_PIXELS = 600;

/** Classes so coarse that they single nobody out. */
export function browserContext() {
  const handheld = Math.min(screen.width, screen.height) < TABLET_PIXELS ? "phone" : "tablet";
  return {
    language: navigator.language?.split("-")[0].toLowerCase(),
    device: matchMedia("(pointer: coarse)").matches ? handheld : "desktop",
  };
}

/** Later layers win, and null takes a name out. What Kindred would refuse is left out, so that the rest still counts. */
export function contextOf(...layers) {
  const facts = new Map();
  for (const [name, given] of layers.flatMap(
    (layer) => (typeof layer === "object" && Object.entries(layer ?? {})) || [],
  )) {
    const value = name === "interests" && Array.isArray(given) ? given.join() : given;
    const flat = typeof value === "string" ? value.length <= MAX_TEXT : Number.isFinite(value);
    const next = flat && new Map([...facts, [name, value]]);
    if (value === null || value === "") {
      facts.delete(name);
    } else if (next && next.size <= MAX_CONTEXT && String(new URLSearchParams(next)).length <= MAX_QUERY_BYTES) {
      facts.set(name, value);
    } else if (value !== undefined) {
      warn({ message: `context.${name} is left out: a context has up to 20 short texts or numbers` });
    }
  }
  return Object.fromEntries(facts);
}
