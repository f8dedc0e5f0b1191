// Requests to the SPARQL endpoint beside the page.

import { askForToken, credentials } from "./token.js";

const UNAUTHORIZED = 401;

/** The server refused a request, or broke off its answer. The message is for the user. */
export class RequestError extends Error {}

const CUT_OFF =
  "The answer is incomplete: the server broke it off, as it does when a query reaches its time " +
  "or memory limit.";

/** Rethrows a failure of the network as a RequestError, and a cancellation as it is. */
const failWith = (message) => (error) => {
  throw error.name === "AbortError" ? error : new RequestError(message);
};

/**
 * Posts `parameters` as a form, and returns the response if it is a success. Only a request that
 * the user started has a `signal`.
 */
async function post(parameters, signal) {
  // The origin has no user name or password, which fetch would refuse in a URL.
  const url = new URL("sparql", location.origin + location.pathname);
  const body = new URLSearchParams(parameters);
  const response = await fetch(url, { method: "POST", headers: credentials(), body, signal }).catch(
    failWith("The server cannot be reached."),
  );
  if (response.ok) return response;
  if (response.status === UNAUTHORIZED && (await askForToken(Boolean(signal)))) {
    return post(parameters, signal);
  }
  throw new RequestError((await response.text()).trimEnd() || `HTTP status ${response.status}`);
}

/** The browser has joined the fields by commas. */
function warningsOf(response) {
  const fields = response.headers.get("Pathfinder-Warning")?.split(",") ?? [];
  return fields.map((field) => decodeURIComponent(field.trim()));
}

/** The whole answer, as a Blob. Here and below, `warn` takes the server's warnings. */
export async function fetchAll(parameters, signal, warn) {
  const response = await post(parameters, signal);
  warn?.(warningsOf(response));
  return response.blob().catch(failWith(CUT_OFF));
}

/** A solution in JSON gets its comma and line feed only with the next, which may be long in coming. */
function isWhole(line) {
  if (!line.endsWith("}")) return false;
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

/** Yields the lines of an answer as they come, an array at a time. Leaving early ends the query. */
export async function* fetchLines(parameters, signal, warn) {
  const response = await post(parameters, signal);
  warn?.(warningsOf(response));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  try {
    for (let rest = ""; ; ) {
      const { value, done } = await reader.read().catch(failWith(CUT_OFF));
      if (done) return;
      const lines = value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop();
      if (isWhole(rest)) {
        lines.push(rest);
        rest = "";
      }
      yield lines;
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/**
 * The solutions of a small query that the page asks for itself, with each term as its value alone.
 * The page can do without them, so a failure gives none.
 */
export async function lookUp(query) {
  try {
    const answer = await fetchAll({ query, format: "json", timeout: 2 });
    const values = (row) => Object.entries(row).map(([name, term]) => [name, term.value]);
    const { bindings } = JSON.parse(await answer.text()).results;
    return bindings.map((row) => Object.fromEntries(values(row)));
  } catch (error) {
    if (error instanceof RequestError) return [];
    throw error;
  }
}
