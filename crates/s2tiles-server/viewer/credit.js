// An attribution is HTML from a stranger. Its text and its web links are copied, and nothing else.

const UNSEEN = ["script", "style", "template", "noscript", "iframe", "title"];

/** The nodes to show. A document from `DOMParser` runs no script and fetches nothing. */
export const credit = (html) => copy(new DOMParser().parseFromString(html, "text/html").body);

function copy(node) {
  if (node.nodeType === Node.TEXT_NODE) return [node.data];
  if (UNSEEN.includes(node.localName)) return [];
  if (node.localName === "br") return [" "];
  const children = [...node.childNodes].flatMap(copy);
  const href = node.localName === "a" ? node.getAttribute("href")?.trim() : null;
  if (!/^https?:\/\//i.test(href)) return children;
  const link = Object.assign(document.createElement("a"), { href, target: "_blank", rel: "noopener noreferrer" });
  link.append(...children);
  return [link];
}
