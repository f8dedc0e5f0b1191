// Joins the parts of the console to the controls of the page.

import { fetchAll } from "./client.js";
import { byId, element } from "./dom.js";
import { offerDownloads, withdrawDownloads } from "./downloads.js";
import { Editor } from "./editor.js";
import { isGql, parametersIn } from "./gql_language.js";
import { surveyGraph } from "./graph_survey.js";
import { outline } from "./language.js";
import { copyLink, linkedRequest, putInAddress } from "./link.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { findStarters } from "./starters.js";
import { sampleVocabulary, widenVocabulary } from "./survey.js";
import { showWarnings } from "./warnings.js";

const editor = new Editor(byId("editor"), showLanguage);
const results = new Results();
const runner = new Runner();

/** Names the language of `text`, and has a place for its parameters if it uses any. */
function showLanguage(text) {
  const names = isGql(text) ? parametersIn(text) : [];
  byId("language").textContent = isGql(text) ? "GQL" : "SPARQL";
  byId("parameter-box").hidden = names.length === 0;
  byId("parameters").placeholder = `{${names.map((name) => `"${name}": …`).join(", ")}}`;
}

function currentRequest() {
  const parameters = byId("parameter-box").hidden ? "" : byId("parameters").value.trim();
  return { text: editor.text, parameters };
}

/** Shows "results" or "plan". */
function showView(shown) {
  for (const view of ["results", "plan"]) {
    byId(view).hidden = view !== shown;
    byId(`show-${view}`).ariaPressed = view === shown;
  }
}

/** Runs `work(request, signal, report)` on what is in the editor, and marks an error in it. */
async function submit(work) {
  const request = currentRequest();
  const error = await runner.start((signal, report) => {
    showWarnings([]);
    return work(request, signal, report);
  });
  const place = error?.match(/\bline (\d+), column (\d+)/);
  if (!place) return;
  withdrawDownloads();
  if (request.text === editor.text) editor.markError(Number(place[1]), Number(place[2]));
}

function run() {
  showView("results");
  submit((request, signal, report) => {
    putInAddress(request);
    offerDownloads(request, runner);
    return results.run(request, signal, report);
  });
}

function explain() {
  showView("plan");
  submit(async ({ text: query, parameters }, signal) => {
    const isUpdate = outline(query).kind === "update";
    byId("plan").textContent = isUpdate ? "Only a query has a plan." : "";
    if (isUpdate) return;
    const plan = await fetchAll({ query, parameters, explain: true }, signal, showWarnings);
    byId("plan").textContent = await plan.text();
  });
}

/** A link only fills the editor: what someone else wrote runs when the user says so. */
function followLink() {
  const request = linkedRequest();
  if (!request) return;
  editor.text = request.text;
  byId("parameters").value = request.parameters;
}

async function learn(vocabulary) {
  editor.vocabulary = vocabulary;
  editor.graph = await surveyGraph(vocabulary);
}

async function offerStarters() {
  const sample = await sampleVocabulary();
  const [starters] = await Promise.all([findStarters(sample), learn(sample)]);
  const buttons = starters.map(({ title, query }) => {
    const onclick = () => {
      editor.text = query;
      run();
    };
    return element("button", { onclick }, title);
  });
  byId("starters").replaceChildren(...buttons);
  if (editor.text === "") editor.text = starters[0].query;
  const wider = await widenVocabulary(sample);
  if (wider !== sample) await learn(wider);
}

byId("run").onclick = run;
byId("cancel").onclick = () => runner.cancel();
byId("link").onclick = () => copyLink(currentRequest(), byId("link"));
byId("show-results").onclick = () => showView("results");
byId("show-plan").onclick = explain;
addEventListener("hashchange", followLink);
addEventListener("keydown", (event) => {
  if (event.defaultPrevented) return;
  if (event.key === "Escape") runner.cancel();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    run();
  }
});

followLink();
offerStarters();
