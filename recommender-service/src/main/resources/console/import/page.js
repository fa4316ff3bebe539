import { upload, url } from "../app/api.js";
import { button, checkbox, segments } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { counted, percent } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { notice, pageHeader, panel } from "../ui/layout.js";
import { dropZone } from "./drop-zone.js";
import { readingOptions } from "./options.js";
import { outcome, refusal, understanding } from "./report.js";

const KINDS = [
  ["items", "Items"],
  ["feedback", "Feedback"],
  ["accounts", "Accounts"],
];
const TELLING_NAMES = {
  feedback: /rating|feedback|interaction|event/i,
  accounts: /account/i,
  items: /item|movie|product/i,
};
const EXPORTS = ["items", "feedback", "recommendations"];

/** A file is first read in a dry run, and stored only when its reader has seen how it was understood. */
export function importPage({ signal }) {
  const stage = h("div", { class: "stack" });
  const options = readingOptions(check);
  let kind = "items";
  let file = null;
  let sending = new AbortController();

  /** Sends the file in place of any upload under way, and shows what `draw` makes of the report. */
  async function send(query, verb, draw) {
    sending.abort();
    sending = new AbortController();
    const own = AbortSignal.any([signal, sending.signal]);
    const bar = progress(verb, cancel);
    fill(stage, bar.element);
    const request = { query: { ...options.query(), ...query }, signal: own, onProgress: bar.update };
    const content = await upload(`import/${kind}`, file, request).then(draw, refusal);
    if (!own.aborted) {
      fill(stage, content);
    }
  }

  function cancel() {
    sending.abort();
    const text = "Cancelled. Nothing is stored, unless the whole file had already been sent.";
    fill(stage, notice("warn", text, button("Read it again", check)));
  }

  async function check() {
    if (file) {
      await send({ dry_run: true }, "Reading", (report) => [decision(report, kind, store), understanding(report)]);
    }
  }

  function store(skip) {
    return send({ on_error: skip && "skip" }, "Importing", (report) => outcome(report, kind));
  }

  function chooseKind(chosen) {
    kind = chosen;
    check();
  }

  function chooseFile(chosen) {
    file = chosen;
    kind = Object.keys(TELLING_NAMES).find((name) => TELLING_NAMES[name].test(file.name)) ?? kind;
    kinds.querySelector(`[value=${kind}]`).checked = true;
    check();
  }

  const kinds = segments("What the file holds", KINDS, kind, chooseKind);
  const source = panel("File", kinds, dropZone(chooseFile), options.element);
  return [
    pageHeader("Import", "Drop in a file, check how it was understood, then store it."),
    h("div", { class: "stack" }, source, stage, exportsPanel()),
  ];
}

function progress(verb, cancel) {
  const bar = h("progress", { value: 0, "aria-label": verb });
  const text = h("small", {}, "0%");

  function update(share) {
    bar.value = share;
    fill(text, share < 1 ? percent(share) : "Sent. The server is finishing…");
    if (share >= 1) {
      bar.removeAttribute("value");
    }
  }

  return { update, element: panel(`${verb}…`, button("Cancel", cancel), bar, text) };
}

function decision(report, kind, store) {
  const flawed = report.skipped > 0;
  const go = button(`Import ${kind}`, () => store(flawed), { symbol: "upload", tone: "primary" });
  go.disabled = flawed || report.imported === 0;
  const onchange = (event) => {
    go.disabled = !event.target.checked || report.imported === 0;
  };
  const summary = `${counted(report.imported, "row")} ready${flawed ? `, ${counted(report.skipped, "bad row")}` : ""}.`;
  return notice(
    flawed ? "warn" : "accent",
    h("p", {}, h("strong", {}, summary), " Nothing is stored yet."),
    h("div", { class: "row" }, flawed && checkbox("Skip the bad rows", { onchange }), go),
  );
}

function exportsPanel() {
  const links = EXPORTS.map((name) =>
    h(
      "a",
      { class: "button", href: url(`export/${name}`, { format: "csv" }), download: true },
      icon("download"),
      `${name}.csv`,
    ),
  );
  return panel("Export", null, h("div", { class: "row" }, links));
}
