// One piece of work at a time, with its clock, its Cancel button and its error.

import { RequestError } from "./client.js";
import { byId } from "./dom.js";

const TICK = 100;

const duration = (ms) => (ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);

export class Runner {
  #controller;
  #finished = Promise.resolve();

  cancel() {
    this.#controller?.abort();
  }

  /**
   * Cancels what is running, and runs `work(signal, report)`, where `report` takes a few words on
   * its progress. Resolves to the message of the server, if that refused or failed.
   */
  start(work) {
    this.cancel();
    const { signal } = (this.#controller = new AbortController());
    const run = () => this.#run(work, signal);
    return (this.#finished = this.#finished.then(run, run));
  }

  async #run(work, signal) {
    const start = performance.now();
    let progress = {};
    const showStatus = (state, now = performance.now()) => {
      const parts = [state, progress.words, duration(now - start)];
      byId("status").textContent = parts.filter(Boolean).join(" · ");
    };
    const setBusy = (busy) => {
      byId("cancel").disabled = !busy;
      byId("status").ariaBusy = busy;
    };

    byId("error").hidden = true;
    setBusy(true);
    showStatus("Running");
    const clock = setInterval(() => showStatus("Running"), TICK);
    try {
      await work(signal, (words) => (progress = { words, time: performance.now() }));
      // What follows the last report is drawing, which is not the query's time.
      showStatus("", progress.time);
    } catch (error) {
      showStatus(signal.aborted ? "Cancelled" : "Failed");
      if (signal.aborted) return;
      Object.assign(byId("error"), { hidden: false, textContent: error.message });
      if (error instanceof RequestError) return error.message;
      throw error;
    } finally {
      clearInterval(clock);
      setBusy(false);
    }
  }
}
