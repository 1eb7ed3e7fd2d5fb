// Building the page. Text only ever becomes text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A table of names and values. */
export function table(entries) {
  const row = ([name, value]) => element("tr", {}, element("th", {}, name), element("td", {}, String(value)));
  return element("table", {}, ...entries.map(row));
}
