// Small helpers for the page. Data reaches it only as text nodes, never as markup.

export const byId = (id) => document.getElementById(id);

/** A new element with these properties and children. A string child is text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** As in "1 row" or "1,234 rows". */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** `text`, cut to `length` characters with an ellipsis if it is longer. */
export function shorten(text, length) {
  if (text.length <= length) return text;
  return text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, "") + "…";
}
