import { get } from "../app/api.js";
import { cardAttributes, loadAttributes } from "../app/catalogue.js";
import { link } from "../app/location.js";
import { watchModel } from "../app/model.js";
import { isAdmin, isStaff, session } from "../app/session.js";
import { button, segments } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { genreSelect } from "../ui/item.js";
import { pageHeader } from "../ui/layout.js";
import { modelNotice } from "../ui/model-notice.js";
import { signalLegend } from "../ui/signals.js";
import { region } from "../ui/states.js";
import { feedbackOf } from "./feedback.js";
import { historyPanel } from "./history.js";
import { liveList, markShared } from "./live-list.js";
import { personPanel } from "./person.js";
import { searchPanel } from "./search.js";
import { storingNotice } from "./storing.js";
import { pickUser } from "./user-picker.js";

const BOTH = "both";
const VIEWS = [
  ["tuned", "Tuned"],
  ["classic", "Classic"],
  [BOTH, "Side by side"],
];

export function tryPage({ params, remember, signal }) {
  const state = Object.fromEntries(["user", "view", "genre", "diversity"].map((name) => [name, params.get(name)]));
  const actions = h("div", { class: "row" });
  const switchTo = (user) => location.assign(link("try", { ...state, user }));

  async function draw() {
    state.user = isAdmin() ? (state.user ?? (await firstUser())) : session().user_id;
    // Lists are worth showing without their images, as while the database is away.
    await loadAttributes().catch(() => []);
    if (signal.aborted) {
      return null;
    }
    remember(state);
    fill(actions, isAdmin() && userButtons(state.user, switchTo));
    return workbench(state, remember, signal);
  }

  const intro = "Like or dislike something, and watch the list follow.";
  return [pageHeader("Try it", intro, actions), region(draw, 6).element];
}

async function firstUser() {
  const { items } = await get("users", { limit: 1 });
  return items[0]?.user_id ?? newVisitor();
}

function newVisitor() {
  const [number] = crypto.getRandomValues(new Uint32Array(1));
  return `visitor-${number.toString(36)}`;
}

function userButtons(user, switchTo) {
  const label = [h("span", { class: "muted" }, "User"), h("span", { class: "clip" }, user), icon("chevron")];
  return [
    button(label, () => pickUser(switchTo), { symbol: "person", tone: "user-button" }),
    h("a", { class: "button", href: link("customers", { user }) }, "Their data"),
    button("New visitor", () => switchTo(newVisitor()), { symbol: "plus", tone: "primary" }),
  ];
}

function workbench(state, remember, signal) {
  const feedback = feedbackOf(state.user);
  const lists = h("div", { class: "lists" });
  let showing = new AbortController();

  function show(change) {
    remember(Object.assign(state, change));
    showing.abort();
    showing = new AbortController();
    const compared = state.view === BOTH;
    const profiles = compared ? ["tuned", "classic"] : [state.view ?? "tuned"];
    const listening = AbortSignal.any([signal, showing.signal]);
    const onDraw = () => compared && markShared(lists);
    lists.classList.toggle("compared", compared);
    fill(
      lists,
      profiles.map((profile) => {
        const query = { profile, genre: state.genre, diversity: state.diversity, attributes: cardAttributes() };
        return liveList({ feedback, query, signal: listening, onDraw });
      }),
    );
  }

  show({});
  const model = isStaff() && modelBanner(lists, signal);
  return h(
    "div",
    { class: "workbench" },
    h("div", { class: "stack" }, model, isStaff() && storingNotice(feedback), toolbar(state, show), lists),
    h("div", { class: "stack" }, searchPanel(feedback), personPanel(state.user, feedback), historyPanel(feedback)),
  );
}

/** Silent unless a build is under way or was a moment ago. The lists follow the new model by themselves. */
function modelBanner(lists, signal) {
  const banner = h("div", { hidden: true });
  watchModel(signal, (state, model) => {
    lists.classList.toggle("awaiting", state === "building");
    banner.hidden = banner.hidden && state === "serving";
    fill(banner, !banner.hidden && modelNotice(state, model));
  });
  return banner;
}

function toolbar(state, show) {
  const onchange = (event) => show({ diversity: event.target.value });
  const slider = h("input", { type: "range", min: 0, max: 1, step: 0.1, value: state.diversity ?? 0, onchange });
  return h(
    "div",
    { class: "toolbar" },
    segments("Profile", VIEWS, state.view ?? "tuned", (view) => show({ view })),
    genreSelect(state.genre, (genre) => show({ genre })),
    h("label", { class: "slider" }, "Variety", slider),
    signalLegend(),
  );
}
