// The query in the address of the page. It is behind the "#", so it reaches no server's log.

const NOTICE_TIME = 1500;

export const linkedQuery = () => new URLSearchParams(location.hash.slice(1)).get("query");

export function putInAddress(query) {
  const url = new URL(location.href);
  url.hash = new URLSearchParams({ query });
  history.replaceState(null, "", url);
}

/** Copies a link to `query`, and says so for a moment on `button`. */
export async function copyLink(query, button) {
  putInAddress(query);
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
