// An input with a list of suggestions, after the WAI-ARIA pattern "editable combobox with list autocomplete".

import { element } from "./cards.js";

/** Safari ends a composition before the key that ends it goes down. Only this code then tells the key apart. */
const IME_KEY_CODE = 229;

/** The focus stays in the input. An option is any element, and choosing it clicks it. */
export class Combobox {
  input = element("input", {
    part: "input",
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-controls": "options",
    "aria-expanded": false,
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: false,
    enterkeyhint: "search",
  });
  listbox = element("div", { part: "suggestions", id: "options", role: "listbox", hidden: "" });
  #active = -1;
  #listeners;

  /** @param listeners `onOpen` should offer options, `onDismiss` drop those on their way, and `onClear` clear all */
  constructor(listeners) {
    this.#listeners = listeners;
    this.input.addEventListener("keydown", (event) => this.#pressed(event));
    this.input.addEventListener("input", () => this.#activate(-1));
    this.input.addEventListener("blur", () => this.close());
    // The input would lose the focus, and the list would close before the click.
    this.listbox.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** An option that was reached with the keys stays active if it is among the new ones. */
  offer(options) {
    const before = this.listbox.children[this.#active]?.textContent;
    options.forEach((option, place) => {
      Object.assign(option, { id: `option-${place}`, tabIndex: -1 }).setAttribute("role", "option");
    });
    this.listbox.replaceChildren(...options);
    this.listbox.hidden = !options.length;
    this.input.setAttribute("aria-expanded", options.length > 0);
    this.#activate(options.findIndex((option) => option.textContent === before));
  }

  close() {
    this.offer([]);
    this.#listeners.onDismiss();
  }

  #activate(place) {
    this.#active = place;
    [...this.listbox.children].forEach((option, own) => {
      option.setAttribute("aria-selected", own === place);
      option.part.toggle("active", own === place);
    });
    const option = this.listbox.children[place];
    if (option) {
      this.input.setAttribute("aria-activedescendant", option.id);
      option.scrollIntoView({ block: "nearest" });
    } else {
      this.input.removeAttribute("aria-activedescendant");
    }
  }

  #pressed(event) {
    const { key } = event;
    const options = this.listbox.children;
    if (event.isComposing || event.keyCode === IME_KEY_CODE) {
      return;
    }
    if (key === "ArrowDown" || key === "ArrowUp") {
      event.preventDefault();
      if (options.length) {
        // The input itself is a stop between the last option and the first.
        const stops = options.length + 1;
        this.#activate(((this.#active + 1 + (key === "ArrowDown" ? 1 : -1) + stops) % stops) - 1);
      } else {
        this.#listeners.onOpen();
      }
    } else if (key === "Enter" && options[this.#active]) {
      event.preventDefault();
      options[this.#active].click();
    } else if (key === "Escape" && (options.length || this.input.value)) {
      // With nothing to undo, the key is left to a dialog around the box.
      event.preventDefault();
      if (options.length) {
        this.close();
      } else {
        this.#listeners.onClear();
      }
    } else if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) {
      this.#activate(-1);
    }
  }
}
