import { getExactly, path, put } from "../app/api.js";
import { link } from "../app/location.js";

export const routeOf = (name) => path`connections/${name}`;

/** Null if there is none of that name. */
export async function findConnection(name) {
  try {
    return await getExactly(routeOf(name));
  } catch (failure) {
    if (failure.code !== "connection_not_found") {
      throw failure;
    }
    return null;
  }
}

/** Saves a new connection and opens its page. The API would replace one of the same name, so this looks first. */
export async function createConnection(name, settings) {
  if (await findConnection(name)) {
    throw new Error("name is taken by another connection. Choose another");
  }
  await put(routeOf(name), settings);
  location.hash = link("connections", { name });
}

/**
 * Puts changes on top of what is stored now, so that someone else's changes stay. So does a secret that is left out.
 *
 * @param options those that changed, with null for one that goes
 * @param check gets the stored connection first, and may throw
 */
export async function changeConnection({ name, kind, created_at: created }, { options, ...changes }, check) {
  const stored = await findConnection(name);
  if (stored?.created_at !== created) {
    throw new Error("Someone has removed this connection meanwhile");
  }
  check?.(stored);
  const merged = Object.entries({ ...stored.options, ...options }).filter(([, value]) => value !== null);
  const { every, into, paused } = stored;
  const kept = kind === "feed" && { every, into, paused, options: Object.fromEntries(merged) };
  await put(routeOf(name), { kind, ...kept, ...changes });
}
