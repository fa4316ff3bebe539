import { path, put } from "../app/api.js";
import { loadAttributes } from "../app/catalogue.js";
import { checkbox, select } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { pageHeader, panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { table } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { eventTypesPanel } from "./event-types.js";

const TYPES = { string: "Text", number: "Number", boolean: "Yes or no", array: "List", object: "Nested" };
const ROLES = [
  ["", "None"],
  ["price", "Price"],
  ["currency", "Currency"],
  ["regular_price", "Regular price"],
  ["sale_price", "Sale price"],
  ["sale_from", "Start of the sale"],
  ["sale_until", "End of the sale"],
  ["image", "Image"],
  ["url", "Link to its page"],
  ["text", "Text, for similarity"],
  ["vector", "Vector, for similarity"],
  ["group", "Group of variants"],
  ["published", "Date of publication"],
  ["expires", "Date of expiry"],
  ["alias", "Other ids, such as SKUs"],
];
const VISIBILITIES = [
  ["public", "Everyone"],
  ["users", "Signed-in users"],
  ["private", "Admins and services"],
];

const ALWAYS_SEARCHED = ["text", "alias"];

export function attributesPage() {
  const about = h("small", {}, "A public page can show and search only what everyone may see");
  return [
    pageHeader("Attributes and event types", "What your data means to Kindred, and who may see it."),
    h("div", { class: "stack" }, panel("Attributes", about, region(attributeTable).element), eventTypesPanel()),
  ];
}

async function attributeTable() {
  let attributes = await loadAttributes();
  const controls = [];

  /** A role moves from the attribute that had it and may bring a visibility, so every choice is read again. */
  async function change(name, setting, value) {
    try {
      await put(path`attributes/${name}`, { [setting]: value === "" ? null : value });
      toast(
        setting === "searchable" ? `Saved whether ${name} is searched.` : `Saved the ${setting} of ${name}.`,
        "good",
      );
      attributes = await loadAttributes();
    } catch (failure) {
      toast(failure.message, "bad");
    }
    for (const each of controls) {
      each.show(attributes.find((attribute) => attribute.name === each.name) ?? {});
    }
  }

  const choice = (label, setting, choices) => (attribute) => {
    const { name } = attribute;
    const element = select(`${label} ${name}`, choices, attribute[setting], (value) => change(name, setting, value));
    controls.push({ name, show: (latest) => (element.value = latest[setting] ?? "") });
    return element;
  };

  function searchable(attribute) {
    const { name } = attribute;
    const onchange = ({ target }) => change(name, "searchable", target.checked);
    const note = h("small", {});
    const element = checkbox(note, { "aria-label": `Search in ${name}`, onchange });

    function show({ role, searchable: marked, visibility }) {
      const disabled = ALWAYS_SEARCHED.includes(role);
      const checked = disabled || Boolean(marked);
      Object.assign(element.querySelector("input"), { disabled, checked });
      const notes = [disabled && "By its role", checked && visibility !== "public" && "Not for visitors"];
      note.textContent = notes.filter(Boolean).join(" · ");
    }

    show(attribute);
    controls.push({ name, show });
    return element;
  }

  const about = ({ type, count }) => [TYPES[type], counted(count, "item")].filter(Boolean).join(" · ");
  const columns = [
    {
      title: "Attribute",
      cell: (each) => h("div", { class: "titled" }, h("strong", {}, each.name), h("small", {}, about(each))),
    },
    { title: "Role", style: "choice", cell: choice("Role of", "role", ROLES) },
    { title: "Seen by", style: "choice", cell: choice("Who sees", "visibility", VISIBILITIES) },
    { title: "Searchable", cell: searchable },
  ];
  return attributes.length > 0
    ? table(columns, attributes)
    : emptyState("tag", "No item has attributes", "They come with your items, as further columns of a file.");
}
