export const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** A value in the browser's storage, or in memory where that is blocked or full. */
export function stored(area, name) {
  let unsaved = null;
  return {
    get() {
      try {
        return unsaved ?? JSON.parse(globalThis[area].getItem(name));
      } catch {
        return null;
      }
    },
    set(value) {
      try {
        globalThis[area][value ? "setItem" : "removeItem"](name, JSON.stringify(value));
        unsaved = null;
      } catch {
        unsaved = value;
      }
    },
    /** Gives and forgets a value that is only in memory, where no other page could change it. */
    forgetUnsaved() {
      const value = unsaved;
      unsaved = null;
      return value;
    },
  };
}
