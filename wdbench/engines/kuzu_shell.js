// Runs Cypher on a Kuzu database: one JSON request a line in, one JSON reply a line out.
// Usage: node kuzu_shell.js KUZU_MODULE DATABASE
// Rows are counted inside Kuzu. They are converted and sent only with `values`, and that is not timed.
"use strict";

const readline = require("readline");
const [kuzuModule, databaseFile] = process.argv.slice(2);
const kuzu = require(kuzuModule);

const BUFFER_BYTES = 6 * 2 ** 30;
const connection = new kuzu.Connection(new kuzu.Database(databaseFile, BUFFER_BYTES));
connection.initSync();

function answer({ cypher, timeout, count, values }) {
  connection.querySync(`CALL timeout=${Math.ceil(timeout * 1000)}`);
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  try {
    const result = connection.querySync(cypher);
    const seconds = elapsed();
    const rows = count ? Number(Object.values(result.getNextSync())[0]) : result.getNumTuples();
    const text = (value) => String(value ?? "");
    const table = values ? result.getAllSync().map((row) => Object.values(row).map(text)) : null;
    result.close();
    return { seconds, rows, table };
  } catch (error) {
    return { seconds: elapsed(), error: error.message };
  }
}

console.log(JSON.stringify({ ready: true }));
readline.createInterface({ input: process.stdin }).on("line", (line) => {
  console.log(JSON.stringify(answer(JSON.parse(line))));
});
