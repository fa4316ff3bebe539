import { path } from "../app/api.js";
import { nameWithRole } from "../app/catalogue.js";
import { changeSaver, changesTo } from "../app/changes.js";
import { attributeRows, valueControl } from "../ui/attribute-rows.js";
import { field } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { plain, titleOf } from "../ui/format.js";
import { chips, group } from "../ui/inputs.js";
import { toast } from "../ui/toast.js";

/** Sends only what was changed, so that everything else stays as it is stored by then. */
export function editItem(item, onChange) {
  const saveChanges = changeSaver(path`items/${item.item_id}`, item);
  const edited = { title: item.title, genres: item.genres, tags: item.tags };
  const attributes = attributeRows(item.attributes, (row) => saleRow(item, row));
  const labels = (label, name) =>
    group(
      label,
      name,
      chips(label, item[name], (texts) => Object.assign(edited, { [name]: texts })),
    );
  const oninput = ({ target }) => Object.assign(edited, { title: target.value.trim() || null });

  async function save() {
    await saveChanges({ ...changesTo(item, edited), attributes: attributes.patch() });
    dialog.close();
    toast(`Saved ${titleOf({ ...item, ...edited })}.`, "good");
    await onChange();
  }

  const fields = [
    field("Title", h("input", { name: "title", value: item.title, oninput })),
    labels("Genres", "genres"),
    labels("Tags", "tags"),
    group("Attributes", "attributes", attributes.element),
  ];
  const dialog = openDialog("Edit the item", form(fields, "Save", save), "drawer firm");
}

/** During a sale Kindred derives both prices. A write to the one in force would land on the regular one. */
function saleRow(item, row) {
  const [price, sale, regular] = ["price", "sale_price", "regular_price"].map(nameWithRole);
  const amount = (name) => Number(plain(item.attributes[name]));
  const name = row.steps.join(" › ");
  const onSale = amount(sale) > 0 && amount(price) === amount(sale) && amount(regular) > amount(sale);
  if (!onSale || ![price, regular].includes(name)) {
    return null;
  }
  const why = h("small", {}, `Set by the sale. Change ${sale} or ${regular} instead.`);
  const value = name === price ? h("div", { class: "titled" }, plain(row.value), why) : valueControl(name, row);
  return h("li", {}, h("span", { class: "muted" }, name), h("div", {}, value));
}
