// Joins the parts of the console to the controls of the page.

import { fetchAll } from "./client.js";
import { byId, element } from "./dom.js";
import { offerDownloads, withdrawDownloads } from "./downloads.js";
import { Editor } from "./editor.js";
import { outline } from "./language.js";
import { copyLink, linkedQuery, putInAddress } from "./link.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import { findStarters } from "./starters.js";
import { sampleVocabulary, widenVocabulary } from "./survey.js";
import { showWarnings } from "./warnings.js";

const editor = new Editor(byId("editor"));
const results = new Results();
const runner = new Runner();

/** Shows "results" or "plan". */
function showView(shown) {
  for (const view of ["results", "plan"]) {
    byId(view).hidden = view !== shown;
    byId(`show-${view}`).ariaPressed = view === shown;
  }
}

/** Runs `work(text, signal, report)` on the text in the editor, and marks an error in it. */
async function submit(work) {
  const text = editor.text;
  const error = await runner.start((signal, report) => {
    showWarnings([]);
    return work(text, signal, report);
  });
  const place = error?.match(/\bline (\d+), column (\d+)/);
  if (!place) return;
  withdrawDownloads();
  if (text === editor.text) editor.markError(Number(place[1]), Number(place[2]));
}

function run() {
  showView("results");
  submit((text, signal, report) => {
    putInAddress(text);
    offerDownloads(text, runner);
    return results.run(text, signal, report);
  });
}

function explain() {
  showView("plan");
  submit(async (query, signal) => {
    const isUpdate = outline(query).kind === "update";
    byId("plan").textContent = isUpdate ? "Only a query has a plan." : "";
    if (isUpdate) return;
    const plan = await fetchAll({ query, explain: true }, signal, showWarnings);
    byId("plan").textContent = await plan.text();
  });
}

/** A link only fills the editor: what someone else wrote runs when the user says so. */
function followLink() {
  const query = linkedQuery();
  if (query !== null) editor.text = query;
}

async function offerStarters() {
  editor.vocabulary = await sampleVocabulary();
  const starters = await findStarters(editor.vocabulary);
  const buttons = starters.map(({ title, query }) => {
    const onclick = () => {
      editor.text = query;
      run();
    };
    return element("button", { onclick }, title);
  });
  byId("starters").replaceChildren(...buttons);
  if (editor.text === "") editor.text = starters[0].query;
  editor.vocabulary = await widenVocabulary(editor.vocabulary);
}

byId("run").onclick = run;
byId("cancel").onclick = () => runner.cancel();
byId("link").onclick = () => copyLink(editor.text, byId("link"));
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
