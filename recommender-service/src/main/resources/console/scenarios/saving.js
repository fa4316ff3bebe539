import { getExactly, path, send } from "../app/api.js";
import { parseExactly, same } from "../app/numbers.js";
import { session } from "../app/session.js";
import { settingsOf } from "./words.js";

const NOT_SAVED = "No answer came, and the scenario has not changed so far. Save again";
const UNKNOWN = "No answer came, so this may or may not be saved. It is safe to save again";

export const isOwn = (version) => version.changed_by === session().user_id;

/** An entry of the history as the scenario that it was. A deleted one has the version 0, as for the API. */
export function scenarioAt(name, { version, changed_at: time, scenario }) {
  return scenario ? { ...scenario, name, version, updated_at: time } : { name, version: 0 };
}

/**
 * Saves settings over the version that they began from. Gives the scenario as `stored`, or else what is in the way: the
 * `latest` scenario, the `versions` that came between, and the `base` that both began from.
 *
 * @param saved null for a new scenario
 * @param unanswered the settings of earlier saves whose answer was lost. It keeps this list
 */
export async function save(name, saved, settings, unanswered) {
  const query = { if_version: String(saved?.version ?? 0) };
  try {
    return { stored: await send("PUT", path`scenarios/${name}`, { query, body: settings, parse: parseExactly }) };
  } catch (failure) {
    if (failure.code === "version_conflict") {
      return findOut(name, saved, settings, unanswered);
    }
    if (!failure.lost) {
      throw failure;
    }
    unanswered.push(settings);
    return findOut(name, saved, settings, unanswered).catch((next) => {
      throw new Error(next.message === NOT_SAVED || next.status === 404 ? NOT_SAVED : UNKNOWN);
    });
  }
}

/** The history tells whether a save whose answer was lost has arrived, even if someone has saved since. */
async function findOut(name, saved, settings, unanswered) {
  const { items } = await getExactly(path`scenarios/${name}/versions`);
  const latest = scenarioAt(name, items[0]);
  if (latest.version === (saved?.version ?? 0)) {
    throw new Error(NOT_SAVED);
  }
  // Before its last deletion, the name was another scenario's.
  const end = items.findIndex((each) => (saved?.version ? each.version <= saved.version : !each.scenario));
  const since = end < 0 ? items : items.slice(0, end);
  const own = since.findIndex((each) => isOwn(each) && unanswered.some((sent) => same(sent, each.scenario)));
  if (latest.version > 0 && (saved || own >= 0) && same(settingsOf(latest), settings)) {
    return { stored: latest };
  }
  return own < 0
    ? { latest, base: saved, versions: since }
    : { latest, base: scenarioAt(name, since[own]), versions: since.slice(0, own) };
}
