/** The page and its parameters live in the fragment, which a browser sends to no server and no proxy's log. */
export function currentPlace() {
  const [path, ...query] = location.hash.replace(/^#\/?/, "").split("?");
  return { path, params: new URLSearchParams(query.join("?")) };
}

export function link(path, values = {}) {
  const query = new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString();
  return `#/${path}${query ? "?" : ""}${query}`;
}

/** Keeps a page's choices in the address, for reloads and links, without drawing it again. */
export function remember(values) {
  history.replaceState(null, "", link(currentPlace().path, values));
}
