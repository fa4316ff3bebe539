import { find, get, path, post, remove, send } from "../app/api.js";
import { link } from "../app/location.js";
import { parseExactly, same } from "../app/numbers.js";
import { differenceList, differences } from "../scenarios/changes.js";
import { loadTitles } from "../scenarios/known.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { notice } from "../ui/layout.js";
import { toast } from "../ui/toast.js";

const stored = (name) => find(path`experiments/${name}`);

/** Where the answer to a write is lost, the stored experiment tells whether it was done. */
async function write(name, request, isDone) {
  try {
    await request();
  } catch (failure) {
    if (!failure.lost || !(await stored(name).then(isDone, () => false))) {
      throw failure;
    }
  }
}

/** It never replaces another experiment, however old the page is. */
export async function startExperiment(name, body) {
  const request = () => send("PUT", path`experiments/${name}`, { query: { if_absent: true }, body });
  const runs = (found) => found?.status === "running" && Object.keys(body).every((key) => same(found[key], body[key]));
  try {
    await write(name, request, runs);
  } catch (failure) {
    const others = failure.status === 409 ? (await get("experiments")).items : [];
    const other = others.find((each) => each.scenario === body.scenario && !each.stopped_at);
    const why = "A scenario runs one at a time, so yours was not started.";
    throw other ? new Error(`The experiment ${other.name} has begun on ${body.scenario} meanwhile. ${why}`) : failure;
  }
  toast(`Started ${name}.`, "good");
}

/** A card may be old, and a name may be used again. Gives false, and draws the cards anew, if this one is out of date. */
async function isCurrent({ name, started_at: started, status }, onChange) {
  const latest = await stored(name);
  if (latest?.started_at === started && latest.status === status) {
    return true;
  }
  const fate = latest?.started_at === started ? latest.status : "deleted";
  toast(`${name} has been ${fate} meanwhile. Nothing more was done.`, "warn");
  await onChange();
  return false;
}

async function perform(experiment, onChange, { request, isDone, done }) {
  if (await isCurrent(experiment, onChange)) {
    await write(experiment.name, request, isDone);
    toast(done, "good");
    await onChange();
  }
}

export function askToStop(experiment, onChange) {
  const { name, scenario } = experiment;
  const consequence = `Everyone gets ${scenario} as it is saved. The results are kept, but it cannot be started again.`;
  confirmFirst("Stop this experiment?", consequence, "Stop experiment", () =>
    perform(experiment, onChange, {
      request: () => post(path`experiments/${name}/stop`),
      isDone: (found) => found?.stopped_at,
      done: `Stopped ${name}.`,
    }),
  );
}

export function askToDelete(experiment, onChange) {
  const { name, results, stopped_at: stopped } = experiment;
  const users = Object.values(results).reduce((sum, result) => sum + result.users, 0);
  const loss = `variants and the results of ${counted(users, "user")} are lost`;
  const consequence = stopped ? `${name}'s ${loss}.` : `${name} ends, and its ${loss}.`;
  confirmFirst("Delete this experiment?", consequence, "Delete experiment", () =>
    perform(experiment, onChange, {
      request: () => remove(path`experiments/${name}`),
      isDone: (found) => !found,
      done: `Deleted ${name}.`,
    }),
  );
}

/**
 * Lists what would change, and promotes only onto the version of the scenario that the list is about.
 *
 * @param again whether the scenario has changed since the last list
 */
export async function askToPromote(experiment, variant, onChange, again = false) {
  const { name, scenario } = experiment;
  const route = path`experiments/${name}/promote`;
  if (!(await isCurrent(experiment, onChange))) {
    return;
  }
  const plan = await send("POST", route, { query: { variant, dry_run: true }, parse: parseExactly }).catch((failure) =>
    failure.code === "invalid_scenario" ? showClash(scenario, variant, failure) : Promise.reject(failure),
  );
  if (!plan) {
    return;
  }
  await loadTitles(plan.before, plan.after);

  const promote = () =>
    perform(experiment, onChange, {
      request: () => send("POST", route, { query: { variant, if_version: plan.version } }),
      isDone: (found) => found?.promoted === variant,
      done: `${scenario} now has the settings of ${variant}.`,
    }).catch((failure) =>
      failure.code === "version_conflict" ? askToPromote(experiment, variant, onChange, true) : Promise.reject(failure),
    );
  const undoes = differences(plan.keeping_edits, plan.after).length > 0;
  const [verb, tone] = undoes ? ["Replace the edits", "danger"] : ["Make it the scenario", "primary"];
  const moved = again && notice("warn", `${scenario} was changed just now, so nothing was done. Look again.`);
  confirmFirst(`Make ${variant} the scenario?`, [moved, planText(experiment, plan, undoes)], verb, promote, tone);
}

function planText({ scenario, winner, stopped_at: stopped }, { variant, before, after, keeping_edits: kept }, undoes) {
  const edits = `${scenario} was edited after the experiment began, and this undoes some of that:`;
  const doubt = variant === winner ? "" : "The results have not shown that it is the best. ";
  return h(
    "div",
    { class: "stack promotion" },
    h(
      "div",
      {},
      h("p", {}, `${stopped ? "This" : "The experiment ends, and this"} changes in ${scenario}, for everyone:`),
      differenceList(before, after, "Nothing: it has these settings already"),
    ),
    undoes && notice("warn", h("div", {}, h("p", {}, edits), differenceList(kept, after))),
    h("p", { class: "hint" }, `${doubt}The scenario's history keeps the version before.`),
  );
}

function showClash(scenario, variant, failure) {
  const [, field] = failure.detail.match(/two values for '(?:attributes__)?(.+?)(?:__\w+)?'$/) ?? [];
  const both = `The variant and a later edit each changed the condition on ${field}. Make the scenario's the same as the variant's, or as it was.`;
  const edit = h("a", { class: "button primary", href: link("scenarios", { name: scenario }) }, "Open the scenario");
  openDialog(`${variant} cannot become the scenario yet`, [
    h("p", { class: "sentence" }, field ? both : failure.message),
    h("footer", {}, edit),
  ]);
}
