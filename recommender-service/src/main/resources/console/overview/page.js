import { get, LONG_TIMEOUT_MS, send } from "../app/api.js";
import { isAdmin } from "../app/session.js";
import { failureNotices } from "../connections/state.js";
import { resultsSummary } from "../results/page.js";
import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { percent, short } from "../ui/format.js";
import { chapter, pageHeader } from "../ui/layout.js";
import { keepFresh, refill } from "../ui/live.js";
import { loadingState } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { buildNews } from "./build.js";
import { chart } from "./chart.js";
import { checkupPanel } from "./checkup.js";
import { clusterPanel, modelPanel, qualityPanel, settingsPanel } from "./model.js";
import { rankingPanel } from "./ranking.js";
import { sampler } from "./samples.js";
import { sendSampleTraffic } from "./traffic.js";

/** Connections, traffic and the cluster are for administrators. */
export function overviewPage({ signal }) {
  const operations = isAdmin() ? operationParts(signal) : null;
  const build = h("div", { class: "stack build" });
  const details = h("div", { class: "details" }, loadingState(5));

  async function refresh() {
    const [model, cluster] = await Promise.all([get("model"), operations && get("cluster"), operations?.refresh()]);
    refill(build, buildNews(model));
    refill(
      details,
      model.ranking && rankingPanel(model.ranking),
      qualityPanel(model),
      modelPanel(model),
      settingsPanel(model),
      cluster && clusterPanel(cluster),
    );
  }

  async function rebuild() {
    const model = await send("POST", "model/rebuild", { timeout: LONG_TIMEOUT_MS });
    toast(`Model ${model.version} is serving.`, "good");
  }

  const { trouble } = keepFresh(signal, refresh);
  return [
    pageHeader("Overview", "What your lists earn, and how the service behind them is doing."),
    h(
      "div",
      { class: "stack" },
      operations?.failing,
      checkupPanel(),
      resultsSummary(),
      operations?.heading,
      trouble,
      operations?.traffic,
      operations
        ? chapter("The model that all instances share", button("Rebuild model", rebuild, { symbol: "refresh" }))
        : chapter("The model behind the lists"),
      build,
      details,
    ),
  ];
}

function operationParts(signal) {
  const charts = createCharts();
  const sample = sampler();
  const failing = h("div", { class: "stack" });

  async function refresh() {
    const [metrics, connections] = await Promise.all([
      get("metrics"),
      // During a rolling update, an instance of the release before may answer, which has no connections and no ranking.
      get("connections").catch(() => ({ items: [] })),
    ]);
    const point = sample(metrics, performance.now());
    for (const each of charts) {
      each.add(point);
    }
    refill(failing, failureNotices(connections.items));
  }

  const sender = button("Send sample traffic", () => sendSampleTraffic(signal), { symbol: "play" });
  const traffic = h(
    "div",
    { class: "charts" },
    charts.map((each) => each.element),
  );
  return { refresh, failing, heading: chapter("Traffic of this instance", sender), traffic };
}

function createCharts() {
  return [
    chart("Requests per second", { requests: "All", errors: "Server errors" }, { format: short }),
    chart("Latency", { p50: "Median", p95: "95th", p99: "99th" }, { format: (ms) => `${short(ms)} ms` }),
    chart("Cache hit rate", { user: "Per user", global: "Global", verdict: "Auth" }, { format: percent, top: 1 }),
  ];
}
