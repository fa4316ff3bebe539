import { get, getExactly, path } from "../app/api.js";
import { changeSaver } from "../app/changes.js";
import { isAdmin } from "../app/session.js";
import { attributeRows } from "../ui/attribute-rows.js";
import { button, checkbox } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { plain } from "../ui/format.js";
import { chips, group } from "../ui/inputs.js";
import { badges, facts, panel } from "../ui/layout.js";
import { region } from "../ui/states.js";

const MOST_GENRES = 40;

/**
 * What is stored of a user beside their feedback. Anyone picks their own interests, and only admins see the rest.
 *
 * @param feedback on a page that has it, interests go into its trial while there is one
 */
export function personPanel(user, feedback) {
  const route = path`users/${user}`;

  function edit(title, fields, verb, action) {
    async function submit() {
      await action();
      dialog.close();
      await content.reload();
    }

    const dialog = openDialog(title, form(fields, verb, submit), "drawer firm");
  }

  function editAttributes(attributes) {
    const rows = attributeRows(attributes);
    const save = changeSaver(route, { attributes });
    const hint = "Such as a country or an age. They are stored for this user, and rules and lists go by them at once.";
    const fields = group("Attributes", "attributes", rows.element, hint);
    edit(`Attributes of ${user}`, fields, "Save", () => save({ attributes: rows.patch() }));
  }

  async function pickInterests(interests) {
    const { items } = await get("genres", { limit: MOST_GENRES });
    const { fields, chosen } = interestPicker(
      items.map((entry) => entry.genre),
      interests,
    );
    if (feedback?.trial()) {
      edit("Interests", fields, "Try them", () => feedback.tryInterests(chosen()));
    } else {
      const save = changeSaver(route, { attributes: { interests } }, withoutEmptyInterests);
      edit("Interests", fields, "Save", () => save({ attributes: { interests: chosen() } }));
    }
  }

  async function draw() {
    const { interests: stored = [], ...attributes } = (await getExactly(route)).attributes;
    const tried = feedback?.trial()?.interests;
    const interests = tried ?? stored;
    const shown = isAdmin() ? Object.entries(attributes).map(([name, value]) => [name, valueText(value)]) : [];
    const known = [
      ...(interests.length > 0 ? [[tried ? "Interests, not stored" : "Interests", badges(interests)]] : []),
      ...shown,
    ];
    return [
      known.length > 0 ? facts(known) : h("p", { class: "hint" }, "Interests shape the list before the first like."),
      h(
        "div",
        { class: "row" },
        button("Pick interests", () => pickInterests(interests), { symbol: "spark" }),
        isAdmin() && button("Edit attributes", () => editAttributes(attributes), { symbol: "edit" }),
      ),
    ];
  }

  const content = region(draw, 2);
  feedback?.onChange((item) => item || content.reload());
  const element = panel(isAdmin() ? "About this user" : "About you", null, content.element);
  element.classList.add("person");
  return element;
}

function withoutEmptyInterests({ attributes: { interests } }) {
  return { attributes: { interests: interests.length > 0 ? interests : null } };
}

const valueText = (value) => (typeof value === "boolean" ? (value ? "Yes" : "No") : plain(value));

/** A box for each of the commonest genres, and room to type any other genre or tag. */
function interestPicker(genres, interests) {
  const boxes = genres.map((genre) => checkbox(genre, { value: genre, checked: interests.includes(genre) }));
  let others = interests.filter((interest) => !genres.includes(interest));
  const typed = chips("Other genres or tags", others, (texts) => {
    others = texts;
  });
  const ticked = () => boxes.flatMap((box) => box.querySelector(":checked")?.value ?? []);
  return {
    fields: [
      boxes.length > 0 && group("Genres", null, h("div", { class: "interests" }, boxes)),
      group("Other genres or tags", "attributes", typed),
    ],
    chosen: () => [...new Set([...ticked(), ...others])],
  };
}
