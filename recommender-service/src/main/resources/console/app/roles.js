/** Each may do all that the later ones may. `home` is the page that it starts on. */
export const ROLES = [
  {
    name: "admin",
    label: "Administrator",
    home: "try",
    text: "Does everything, and alone sees customers' data, imports, keys and accounts.",
  },
  {
    name: "editor",
    label: "Editor",
    home: "scenarios",
    text: "Changes scenarios, experiments, items and synonyms, and reads the results.",
  },
  { name: "viewer", label: "Viewer", home: "results", text: "Reads what an editor sees, and changes nothing." },
  { name: "", label: "User", home: "try", text: "Sees only their own recommendations, and the items on offer." },
];

const LOOK_ALIKE = /^(?:role[_.:/-])?(?:(admin)(?:istrator)?|(editor)|(viewer))s?$/i;

/** The one that counts among an account's roles. */
export const roleOf = (names) => ROLES.find(({ name }) => name === "" || names.includes(name));

/** Any other name is the operator's own, and means nothing to Kindred. */
export const isBuiltIn = (name) => ROLES.some((role) => role.name === name);

/** The role that a name such as "Admin" seems to give and does not, if there is one. */
export function mistakenFor(name) {
  const stem = !isBuiltIn(name) && name.match(LOOK_ALIKE)?.slice(1).find(Boolean);
  return stem ? roleOf([stem.toLowerCase()]) : null;
}
