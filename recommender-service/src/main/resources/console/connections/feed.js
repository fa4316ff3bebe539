import { LONG_TIMEOUT_MS, send } from "../app/api.js";
import { forecast, storeButton, TOO_MANY_MISSING } from "../import/decision.js";
import { badRows, notesList, sampleTable } from "../import/report.js";
import { sentenceOf } from "../import/words.js";
import { button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { minute } from "../ui/format.js";
import { facts, notice, panel, timeAgo } from "../ui/layout.js";
import { refill } from "../ui/live.js";
import { errorState } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { editFeed, everyText } from "./feed-form.js";
import { changeConnection, routeOf } from "./store.js";

const OF_READING = /^(ambiguous_\w+|unknown_columns|invalid_rows)$/;

const UNANSWERED = "No answer came, so the feed may have been imported, or may still be. Its runs below will tell.";

/** A feed's part of its page. `current` gives the connection as it was last read. */
export function feedParts(current, reload) {
  const trial = h("div", { class: "stack trial" });
  const settings = h("div", {});
  let latest = 0;

  /** Fetches the feed, and shows what `draw` makes of the run, unless a later one has begun. */
  async function fetchNow(query, draw) {
    latest += 1;
    const request = latest;
    fill(trial, panel("Reading the feed…", null, h("progress", { "aria-label": "Reading the feed" })));
    const content = await send("POST", `${routeOf(current().name)}/run`, { query, timeout: LONG_TIMEOUT_MS })
      .then(draw)
      .catch((failure) =>
        failure.lost && !query.dry_run
          ? notice("warn", UNANSWERED, button("Preview again", preview))
          : panel("Reading the feed", null, errorState(failure, preview)),
      );
    if (request === latest) {
      fill(trial, content);
    }
    await reload();
  }

  /** @param force whether to read a feed that seems cut off */
  function preview(force = false) {
    return fetchNow({ dry_run: true, force }, (result) => {
      const { report } = result;
      const starts = current().paused;
      if (result.status === "failed" && result.code !== TOO_MANY_MISSING) {
        const again = remedyFor(result) ?? button("Try again", preview);
        return failed(result, "The feed cannot be used. ", again, starts && button("Start it anyway", startUnseen));
      }
      const label = starts ? "Import and start" : "Import now";
      const go = storeButton(label, report, (hides) => run({ force: force || hides, starts }));
      const sample = panel("What will be stored", null, notesList(report.file.notes), sampleTable(report.sample));
      return [forecast(report, go), sample, badRows(report.errors, report.skipped)];
    });
  }

  function run({ force, starts }) {
    return fetchNow({ force }, async (result) => {
      if (result.status === "failed") {
        // The state of a feed that is not paused tells of the failure.
        return current().paused && failed(result, "Nothing was imported. ", button("Preview again", preview));
      }
      if (starts) {
        await changeConnection(current(), { paused: false });
      }
      toast(sentenceOf(result.detail), "good");
      return null;
    });
  }

  /** For a feed that is away or empty for now. A run that fails changes nothing. */
  async function startUnseen() {
    await changeConnection(current(), { paused: false });
    await changed(false);
  }

  function remedyFor({ code, detail }) {
    if (code === TOO_MANY_MISSING) {
      return button("See what it would hide", preview);
    }
    return detail.includes("with force") ? button("It is whole: preview it", () => preview(true)) : null;
  }

  function actions() {
    const pause = () => changeConnection(current(), { paused: true }).then(reload);
    return current().paused
      ? button("Preview and start", preview, { symbol: "eye" })
      : [
          button("Run now", () => run({}), { symbol: "refresh" }),
          button("Preview", preview, { symbol: "eye" }),
          button("Pause", pause),
        ];
  }

  async function changed(needsPreview) {
    latest += 1;
    fill(trial);
    await reload();
    if (needsPreview) {
      preview();
    }
  }

  if (current().paused && !current().state.last_run) {
    preview();
  }
  return {
    content: [trial, panel("Feed", null, settings)],
    actions,
    edit: () => editFeed(current(), changed),
    remedy: () => !current().paused && current().state.last_run && remedyFor(current().state.last_run),
    update: () => refill(settings, feedFacts(current())),
  };
}

function failed({ code, detail, errors = [] }, headline, ...actions) {
  const advice = OF_READING.test(code) && " Under Edit, you can say how to read the feed, or skip bad rows.";
  const text = h("p", {}, h("strong", {}, headline), sentenceOf(detail), advice);
  return [notice("bad", text, h("div", { class: "row" }, actions)), badRows(errors, errors.length)];
}

function feedFacts({ url, basic_auth: signsIn, every, into, options, state }) {
  const items = options.missing === "hide" ? "The whole catalogue" : "Items, beside the others in the catalogue";
  const known = String(options.existing_only) === "true" ? ". It only updates items that exist" : "";
  return facts([
    ["Address", [url, signsIn && h("small", {}, " with a user name and password")]],
    ["Holds", into === "items" ? items + known : "Orders or other feedback"],
    ["Fetched", everyText(every)],
    ["Last success", state.last_success_at && timeAgo(state.last_success_at)],
    ["Next run", state.next_run_at && minute(state.next_run_at)],
  ]);
}
