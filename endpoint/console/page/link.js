// The query in the address of the page. It is behind the "#", so it reaches no server's log.

const NOTICE_TIME = 1500;

/** A request is its `text` and its `parameters`. Null if the address has none. */
export function linkedRequest() {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (!fields.has("query")) return null;
  return { text: fields.get("query"), parameters: fields.get("parameters") ?? "" };
}

export function putInAddress({ text: query, parameters }) {
  const url = new URL(location.href);
  url.hash = new URLSearchParams(parameters ? { query, parameters } : { query });
  history.replaceState(null, "", url);
}

/** Copies a link to `request`, and says so for a moment on `button`. */
export async function copyLink(request, button) {
  putInAddress(request);
  const title = (button.dataset.title ??= button.textContent);
  try {
    await navigator.clipboard.writeText(location.origin + location.pathname + location.hash);
    button.textContent = "Copied";
  } catch {
    // A page that is served without TLS from another machine has no clipboard.
    button.textContent = "It is in the address bar";
  }
  setTimeout(() => (button.textContent = title), NOTICE_TIME);
}
