// The server's warnings about the query that ran last, and what that has changed.

import { byId, element } from "./dom.js";

export function showWarnings(messages, changes = []) {
  byId("changes").textContent = changes.join(" · ");
  byId("changes").hidden = changes.length === 0;
  const items = messages.map((message) => element("li", {}, `Warning: ${message}`));
  byId("warnings").replaceChildren(...items);
}
