import { get, path, put, remove } from "../app/api.js";
import { changeMerger, changesTo } from "../app/changes.js";
import { isAdmin } from "../app/session.js";
import { button, checkbox, field, iconButton } from "../ui/controls.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { nameInput } from "../ui/inputs.js";
import { badge, panel } from "../ui/layout.js";
import { region } from "../ui/states.js";
import { table } from "../ui/table.js";
import { toast } from "../ui/toast.js";

/** The built-in types that no single weight describes. */
const MEANINGS = new Map([
  ["rating", "By the rating"],
  ["return", "Cancels a purchase"],
  ["impression", "None"],
]);

export function eventTypesPanel() {
  function askToDelete({ name }) {
    const consequence = `New events of the type ${name} will be refused. Stored ones stay, and count for nothing.`;
    confirmFirst("Delete this event type?", consequence, "Delete event type", async () => {
      await remove(path`event-types/${name}`);
      await types.reload();
    });
  }

  const actions = (type) =>
    type.built_in
      ? badge("Built in")
      : [
          iconButton("edit", `Edit ${type.name}`, () => editType(type, types.reload)),
          iconButton("trash", `Delete ${type.name}`, () => askToDelete(type)),
        ];
  const columns = [
    { title: "Type", cell: ({ name }) => h("strong", {}, name) },
    { title: "Weight", cell: ({ name, weight }) => MEANINGS.get(name) ?? String(weight) },
    {
      title: "Afterwards the item",
      style: "wide",
      cell: (type) => (type.counts_as_seen ? "leaves the user's lists" : "stays in the user's lists"),
    },
    isAdmin() && { title: "Change", style: "tight", cell: actions },
  ].filter(Boolean);
  const types = region(async () => table(columns, (await get("event-types")).items));
  const create = () => editType({ weight: 0.5, counts_as_seen: true }, types.reload);
  return panel("Event types", isAdmin() && button("New event type", create, { symbol: "plus" }), types.element);
}

/** The API replaces a type whole, so what was not changed here is taken from the type as it is stored by then. */
function editType(type, onChange) {
  const merge = changeMerger(type);

  async function save({ name = type.name, weight, counts_as_seen: seen }) {
    const stored = (await get("event-types")).items.find((other) => other.name === name);
    if (Boolean(stored) !== Boolean(type.name)) {
      throw new Error(stored ? "name is taken by another event type" : "Someone has deleted this event type meanwhile");
    }
    const typed = { weight: Number(weight), counts_as_seen: Boolean(seen) };
    const settings = stored ? { ...stored, ...merge(changesTo(type, typed), stored) } : typed;
    await put(path`event-types/${name}`, { weight: settings.weight, counts_as_seen: settings.counts_as_seen });
    dialog.close();
    toast(`Saved ${name}.`, "good");
    await onChange();
  }

  const rule = "Small letters, digits, _ and -, such as wishlist.";
  const weight = h("input", {
    type: "number",
    name: "weight",
    min: -1,
    max: 1,
    step: "any",
    required: true,
    value: type.weight,
  });
  const fields = [
    !type.name && field("Name", nameInput({ pattern: "[a-z][a-z0-9_\\-]{0,63}", title: rule }), rule),
    field("Weight", weight, "From -1, as a dislike, to 1, as a like or a purchase. A view is 0.3."),
    checkbox("Afterwards the item leaves the user's lists", { name: "counts_as_seen", checked: type.counts_as_seen }),
  ];
  const dialog = openDialog(type.name ?? "New event type", form(fields, "Save", save));
}
