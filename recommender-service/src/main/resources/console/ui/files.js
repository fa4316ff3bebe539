import { h } from "./dom.js";

/** How long the browser may take to begin saving a file. */
const DOWNLOAD_MS = 60_000;

/** Saves it under a name with today's date in UTC, such as items-2027-01-31.csv. */
export function saveDated(blob, name, extension) {
  const [today] = new Date().toISOString().split("T");
  const href = URL.createObjectURL(blob);
  h("a", { href, download: `${name}-${today}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
