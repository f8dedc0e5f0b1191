// Requests to the server of the page.

import { isGql } from "./gql_language.js";
import { Prefixes } from "./prefixes.js";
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
 * Returns the response if it is a success. Only a request that the user started has a `signal`
 * among its `options`.
 */
async function request(route, options = {}) {
  // The origin has no user name or password, which fetch would refuse in a URL.
  const url = new URL(route, location.origin + location.pathname);
  const response = await fetch(url, { ...options, headers: credentials() }).catch(
    failWith("The server cannot be reached."),
  );
  if (response.ok) return response;
  if (response.status === UNAUTHORIZED && (await askForToken(Boolean(options.signal)))) {
    return request(route, options);
  }
  throw new RequestError((await response.text()).trimEnd() || `HTTP status ${response.status}`);
}

function post(fields, signal) {
  const route = isGql(fields.query ?? "") ? "gql" : "sparql";
  return request(route, { method: "POST", body: new URLSearchParams(fields), signal });
}

/** The browser has joined the fields by commas. */
function warningsOf(response) {
  const fields = response.headers.get("Pathfinder-Warning")?.split(",") ?? [];
  return fields.map((field) => decodeURIComponent(field.trim()));
}

/** As in "nodes created: 2". */
function changesOf(response) {
  const counts = response.headers.get("Pathfinder-Changes")?.split(", ") ?? [];
  return counts.map((count) => count.replace("-", " ").replace("=", ": "));
}

/**
 * The whole answer, as a Blob. Here and below, `fields` are those of the form, and `notify` takes
 * the server's warnings and what a write has changed.
 */
export async function fetchAll(fields, signal, notify) {
  const response = await post(fields, signal);
  notify?.(warningsOf(response), changesOf(response));
  return response.blob().catch(failWith(CUT_OFF));
}

/** A row in JSON gets its comma and line feed only with the next, which may be long in coming. */
function isWhole(line) {
  if (!/[}\]]$/.test(line)) return false;
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

/** Yields the lines of an answer as they come, an array at a time. Leaving early ends the query. */
export async function* fetchLines(fields, signal, notify) {
  const response = await post(fields, signal);
  notify?.(warningsOf(response), changesOf(response));
  if (!response.body) return;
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

/** The JSON in a response that the page can do without: a failure gives `fallback`. */
async function jsonOr(fallback, response) {
  try {
    return JSON.parse(await (await response).text().catch(failWith(CUT_OFF)));
  } catch (error) {
    if (error instanceof RequestError) return fallback;
    throw error;
  }
}

/** The solutions of a small query that the page asks for itself. A failure gives none. */
export async function lookUpTerms(query) {
  const answer = await jsonOr(undefined, post({ query, format: "json", timeout: 2 }));
  return answer?.results.bindings ?? [];
}

/** The same, with each term as its value alone. */
export async function lookUp(query) {
  const values = (row) => Object.entries(row).map(([name, term]) => [name, term.value]);
  return (await lookUpTerms(query)).map((row) => Object.fromEntries(values(row)));
}

/** The prefixes that the server's queries need not declare. A failure gives none. */
export async function fetchStoredPrefixes() {
  return new Prefixes(Object.entries(await jsonOr({}, request("prefixes"))));
}
