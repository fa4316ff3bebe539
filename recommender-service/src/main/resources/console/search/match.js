// Why a result is there, in the shop's words.

const FIELDS = { title: "the title", genres: "the genres", tags: "the tags", item_id: "the id" };
const WAYS = {
  form: "another form of it",
  synonym: "a synonym",
  joined: "written as one word",
  split: "written as two words",
  prefix: "which begins so",
  part: "which ends so",
  respelled: "a corrected spelling",
};
const LIFTS = { clicks: "clicks after this query", taste: "this user's taste", popularity: "its popularity" };
/** A smaller part of the score hardly ever changes a place. */
const LEAST_LIFT = 0.005;
const ALL_OF = new Intl.ListFormat("en");

/** Staff search more than a visitor does, so a match that a visitor would not get says so. */
function fieldText(field, attributes) {
  const name = field.replace(/^attributes__/, "");
  if (name === field) {
    return FIELDS[field] ?? field;
  }
  const hidden = attributes.some((each) => each.name === name && each.visibility !== "public");
  return hidden ? `${name} (hidden from visitors, who do not find it there)` : name;
}

/** A sentence for each word of the query that the item has. */
export function matchTexts(match, attributes) {
  return (match?.words ?? []).map(({ word, as, how, fields }) => {
    const where = ALL_OF.format(fields.map((field) => fieldText(field, attributes)));
    if (how === "id") {
      return `“${word}” is its id or code, so it comes first`;
    }
    return WAYS[how] && as && as !== word
      ? `“${word}” is in ${where} as “${as}”, ${WAYS[how]}`
      : `“${word}” is in ${where}`;
  });
}

/** What puts it before results that match about as well, the strongest first. */
export function liftTexts(match) {
  const lifts = Object.keys(LIFTS)
    .filter((name) => match?.[name] >= LEAST_LIFT)
    .sort((a, b) => match[b] - match[a]);
  return lifts.length > 0 ? [`Lifted by ${ALL_OF.format(lifts.map((name) => LIFTS[name]))}`] : [];
}
