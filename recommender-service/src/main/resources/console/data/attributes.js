import { path, put } from "../app/api.js";
import { loadAttributes } from "../app/catalogue.js";
import { isAdmin } from "../app/session.js";
import { button, checkbox, select } from "../ui/controls.js";
import { confirmFirst } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { pageHeader, panel } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { table } from "../ui/table.js";
import { toast } from "../ui/toast.js";
import { labelOf, questionFor, ROLES, VISIBILITIES } from "./attribute-questions.js";
import { eventTypesPanel } from "./event-types.js";

const TYPES = { string: "Text", number: "Number", boolean: "Yes or no", array: "List", object: "Nested" };
const ALWAYS_SEARCHED = ["text", "alias"];

export function attributesPage() {
  const about = h("small", {}, "A public page can show and search only what everyone may see");
  const intro = `What your data means to Kindred, and who may see it.${isAdmin() ? "" : " Only administrators change it."}`;
  return [
    pageHeader("Attributes and event types", intro),
    h("div", { class: "stack" }, panel("Attributes", about, region(attributeTable).element), eventTypesPanel()),
  ];
}

async function attributeTable() {
  let attributes = await loadAttributes();
  const controls = [];

  /** A role moves from the attribute that had it and may bring a visibility, so every choice is shown again. */
  async function thenShow(action) {
    await action().catch((failure) => toast(failure.message, "bad"));
    for (const each of controls) {
      each.show(attributes.find((attribute) => attribute.name === each.name) ?? {});
    }
  }

  async function save(name, setting, value) {
    await put(path`attributes/${name}`, { [setting]: value === "" ? null : value });
    const done = setting === "searchable" ? `Saved whether ${name} is searched.` : `Saved the ${setting} of ${name}.`;
    attributes = await loadAttributes().finally(() => toast(done, "good"));
  }

  /** Whether a choice widens anything depends on what is stored now, which someone else may have changed. */
  async function choose(name, setting, value) {
    attributes = await loadAttributes();
    const question = questionFor(attributes, name, setting, value);
    if (question) {
      confirmFirst(question.title, question.text, question.verb, () => thenShow(() => save(name, setting, value)));
    } else {
      await save(name, setting, value);
    }
  }

  const choice = (label, setting, choices) => (attribute) => {
    const { name } = attribute;
    if (!isAdmin()) {
      return labelOf(choices, attribute[setting]);
    }
    const onChoose = (value) => thenShow(() => choose(name, setting, value));
    const { element, show } = deliberateSelect(`${label} ${name}`, choices, attribute[setting] ?? "", onChoose);
    controls.push({ name, show: (latest) => show(latest[setting] ?? "") });
    return element;
  };

  function searchable(attribute) {
    const { name } = attribute;
    const onchange = ({ target }) => thenShow(() => save(name, "searchable", target.checked));
    const note = h("small", {});
    const element = checkbox(note, { "aria-label": `Search in ${name}`, onchange });

    function show({ role, searchable: marked, visibility }) {
      const byRole = ALWAYS_SEARCHED.includes(role);
      const checked = byRole || Boolean(marked);
      Object.assign(element.querySelector("input"), { disabled: byRole || !isAdmin(), checked });
      const notes = [byRole && "By its role", checked && visibility !== "public" && "Not for visitors"];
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

/**
 * A select whose choice is saved. A key that steps through a closed select changes it at every step, so such a change
 * waits for Enter or for the button that then appears.
 */
function deliberateSelect(label, choices, initial, onChoose) {
  let stored = initial;
  let stepping = false;

  function choose() {
    control.focus();
    waiting.hidden = true;
    return control.value !== stored && onChoose(control.value);
  }

  function show(value) {
    stored = value;
    control.value = value;
    waiting.hidden = true;
  }

  const control = select(label, choices, stored, (value) => {
    if (stepping) {
      waiting.hidden = value === stored;
    } else {
      choose();
    }
  });
  control.addEventListener("keydown", (event) => {
    stepping = !["Enter", " "].includes(event.key) && !event.altKey;
    if (!waiting.hidden && event.key === "Enter") {
      event.preventDefault();
      choose();
    } else if (event.key === "Escape") {
      show(stored);
    }
  });
  for (const type of ["pointerdown", "blur"]) {
    control.addEventListener(type, () => {
      stepping = false;
    });
  }
  const waiting = h("div", { class: "row", hidden: true }, h("small", {}, "Not saved yet"), button("Save", choose));
  return { element: [control, waiting], show };
}
