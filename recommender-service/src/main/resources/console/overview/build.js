import { h } from "../ui/dom.js";
import { counted, percent } from "../ui/format.js";
import { badge, facts, notice, panel, timeAgo } from "../ui/layout.js";

const STAGES = {
  reading: "Reading your items and events",
  tuning: "Choosing the settings that suit your data",
  ranker: "Learning what to put first",
  latent_space: "Learning your customers' tastes",
  links: "Finding the items that go together",
  storing: "Saving the new model",
};

/** The build that is under way, and a warning while the builders are gone. Release 1.1 tells of neither. */
export function buildNews({ progress, builders }) {
  return [builders?.missing && missingNotice(builders), progress && progressPanel(progress)];
}

/** For a line of facts; nothing where builders were never used. */
export function builderList({ builders }) {
  if (builders?.missing) {
    return badge("Missing", "warn dot");
  }
  return builders?.members.length > 0 ? builders.members.join(", ") : null;
}

function missingNotice({ required }) {
  const outlook = required
    ? "No new model is built until one is started again."
    : "Until one is started again, a new model is built only if a serving machine has the memory for all events.";
  const text = ` Lists still come from the last model. ${outlook}`;
  return notice("warn builders", h("p", {}, h("strong", {}, "No builder is running."), text));
}

function progressPanel({ stage, step, steps, share, started_at, led_by, builders }) {
  const doing = STAGES[stage] ?? "Working";
  const place = `Step ${step} of ${steps}${share === null ? "" : `, ${percent(share)} of it done`}`;
  return panel(
    "A new model is being built",
    badge("Lists are served meanwhile", "accent dot"),
    h(
      "div",
      { class: "build-step" },
      h("p", {}, h("strong", {}, doing), h("span", { class: "muted" }, place)),
      h("progress", { value: step - 1 + (share ?? 0), max: steps, "aria-label": "Progress of the build" }),
    ),
    facts([
      ["Began", timeAgo(started_at)],
      ["At work", builders > 0 ? counted(builders, "builder") : "A recommender"],
      ["Led by", led_by],
    ]),
  );
}
