// The token of a server that asks for one. It is kept until the tab is closed.

import { byId } from "./dom.js";

const KEY = `pathfinder token for ${location.pathname}`;

let asking;
let declined = false;

/** The headers that a request needs. */
export function credentials() {
  const token = sessionStorage.getItem(KEY);
  if (token === null) return {};
  // A header is bytes, each of which fetch takes as a character.
  return { Authorization: `Bearer ${String.fromCharCode(...new TextEncoder().encode(token))}` };
}

/**
 * Asks the user, and resolves to whether there is a new token to try. Once the user has declined,
 * it asks again only if `insist`. Requests that wait at the same time share one dialog.
 */
export async function askForToken(insist) {
  if (declined && !insist) return false;
  asking ??= showDialog().finally(() => (asking = undefined));
  declined = !(await asking);
  return !declined;
}

async function showDialog() {
  const dialog = byId("token");
  const input = dialog.querySelector("input");
  dialog.querySelector(".wrong").hidden = sessionStorage.getItem(KEY) === null;
  dialog.returnValue = input.value = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  if (dialog.returnValue !== "use") return false;
  sessionStorage.setItem(KEY, input.value.trim());
  return true;
}
