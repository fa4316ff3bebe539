import { session } from "../app/session.js";
import { button, checkbox } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { notice } from "../ui/layout.js";

/** Says whether likes are only tried or are stored, and lets staff choose. The choice ends with the page or the user. */
export function storingNotice(feedback) {
  const whose = feedback.user === session().user_id ? "your own history" : `the history of ${feedback.user}`;
  const text = h("p", {});
  const reset = button("Start over", () => feedback.startOver(false), { symbol: "refresh", tone: "quiet" });
  const choice = checkbox("Store as real feedback", { onchange: ({ target }) => feedback.startOver(target.checked) });
  const element = notice("storing", text, h("div", { class: "row" }, reset, choice));

  function show() {
    const trial = feedback.trial();
    const [headline, rest] = trial
      ? ["Only a trial.", "Likes and dislikes are not stored."]
      : ["This is real.", `Likes and dislikes are stored in ${whose}, and count for everyone's lists.`];
    fill(text, h("strong", {}, headline), ` ${rest}`);
    element.classList.toggle("accent", Boolean(trial));
    element.classList.toggle("warn", !trial);
    reset.hidden = trial?.isEmpty() ?? true;
  }

  feedback.onChange(show);
  show();
  return element;
}
