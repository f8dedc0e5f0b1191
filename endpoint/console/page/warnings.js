// The server's warnings about the query that ran last.

import { byId, element } from "./dom.js";

export function showWarnings(messages) {
  const items = messages.map((message) => element("li", {}, `Warning: ${message}`));
  byId("warnings").replaceChildren(...items);
}
