import { patch, path, put, remove } from "../app/api.js";
import { canEdit } from "../app/session.js";
import { button } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { notice } from "../ui/layout.js";

export const ON_OFFER = '{"hidden": false, "withheld": false}';

/** Why an item is not on offer, by the API's name for the reason. */
const ABSENCES = {
  blocked: {
    label: "Hidden in Kindred",
    text: "It is in no list until you show it again, whatever the shop or a file says.",
  },
  hidden: {
    label: "Hidden by the shop",
    text: "The shop, a file or a program marked it as hidden. If you show it anyway, they can hide it again.",
  },
  missing: {
    label: "Missing from the feed",
    text: "The last feed or file with the whole catalogue lacked it. It comes back when one has it again.",
  },
  unlisted: {
    label: "Not in the catalogue",
    text: "Only events name it. They count, and it is offered once a file, a feed or the shop sends it.",
  },
  unpublished: { label: "Not yet published", text: "It is offered from its date of publication." },
  expired: { label: "Expired", text: "Its date of expiry has passed. Change or remove that date to offer it again." },
};

export const OFFER_CHOICES = [
  ["", "On offer or not"],
  ["offered", "On offer"],
  ["absent", "Hidden, for any reason"],
  ...Object.entries(ABSENCES).map(([reason, { label }]) => [reason, label]),
];

const FILTERS = new Map([
  ["offered", ON_OFFER],
  ["absent", `{"not": ${ON_OFFER}}`],
  ["hidden", '{"hidden": true, "not": {"withheld": "missing"}}'],
]);

/** The filter for one of the OFFER_CHOICES, as text. */
export function offerFilter(choice) {
  return FILTERS.get(choice) ?? (choice && JSON.stringify({ withheld: choice }));
}

/** A missing item is `hidden` too, which then says nothing about its writer. */
export function absencesOf({ hidden, withheld = [] }) {
  const holds = (reason) => (reason === "hidden" ? hidden && !withheld.includes("missing") : withheld.includes(reason));
  return Object.keys(ABSENCES)
    .filter(holds)
    .map((reason) => ({ reason, ...ABSENCES[reason] }));
}

export function absenceNotices(item, onChange) {
  const show = () => patch(path`items/${item.item_id}`, { hidden: false }).then(onChange);
  return absencesOf(item).map(({ reason, label, text }) =>
    notice(
      "warn",
      h("p", {}, h("strong", {}, `${label}. `), text),
      reason === "hidden" && canEdit() && button("Show it anyway", show),
    ),
  );
}

/** A block, because the next import or delivery would undo `hidden`. */
export function blockButton(item, onChange) {
  const route = path`items/${item.item_id}/block`;
  return item.blocked
    ? button("Show again", () => remove(route).then(onChange))
    : button("Hide", () => put(route).then(onChange));
}
