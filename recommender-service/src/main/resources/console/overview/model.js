import { h } from "../ui/dom.js";
import { counted, sentence, short, whole } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { badge, badges, facts, panel, timeAgo } from "../ui/layout.js";
import { emptyState } from "../ui/states.js";
import { comparison } from "./bars.js";
import { builderList } from "./build.js";

const RANKERS = ["tuned", "classic", "popular"];
const MEASURES = { ndcg: "NDCG", recall: "Recall", hit_rate: "Hit rate", coverage: "Coverage" };

/** The tuned profile against its two baselines, on feedback that the build held out. */
export function qualityPanel({ validation }) {
  if (!validation) {
    const why = "A build scores itself on feedback that it holds out, once there is enough of it.";
    return panel("Quality", null, emptyState("pulse", "No validation scores yet", why));
  }
  const scope = h("small", {}, `Top ${validation.k}, held-out feedback of ${counted(validation.users, "user")}`);
  const groups = Object.entries(MEASURES).map(([key, label]) => {
    const rows = RANKERS.map((name) => ({ label: sentence(name), style: name, value: validation[name][key] }));
    return h("div", {}, h("h3", {}, label), comparison(rows));
  });
  return panel("Quality", scope, h("div", { class: "quality" }, groups));
}

export function modelPanel(model) {
  const { users, items, interactions } = model.counts;
  const sizes = [
    ["Users", whole(users)],
    ["Items", whole(items)],
    ["Interactions", whole(interactions)],
  ];
  return panel(
    "Model",
    badge(`Version ${model.version}`, "accent"),
    facts(sizes, "figures"),
    facts([
      ["Built", timeAgo(model.built_at)],
      ["Build time", `${short(model.build_seconds)} s`],
      ["Built by", model.built_by],
      ["Builders", builderList(model)],
      ["Default profile", sentence(model.default_profile)],
    ]),
  );
}

export function settingsPanel(model) {
  const settings = Object.entries(model.settings).map(([name, value]) =>
    badge([`${sentence(name)} `, h("b", {}, short(value)), model.pinned.includes(name) && " (pinned)"]),
  );
  const origin = h("small", {}, "Chosen by the build, unless pinned");
  return panel("Settings of the tuned profile", origin, h("div", { class: "badges" }, settings));
}

export function clusterPanel({ self, members }) {
  const rows = members.map((member) =>
    h(
      "li",
      {},
      h(
        "div",
        { class: "item-label" },
        h("span", { class: "mark like" }, icon("server")),
        h("div", {}, h("strong", {}, member.address), member.id === self && h("small", {}, "Answering this page")),
      ),
      badges(member.roles),
    ),
  );
  return panel("Cluster", h("small", {}, counted(members.length, "member")), h("ul", { class: "rows" }, rows));
}
