// The query editor.

import { complete } from "./completion.js";
import { GQL_MODE, isGql } from "./gql_language.js";
import { NO_GRAPH } from "./graph_survey.js";
import { MODE } from "./language.js";
import { Prefixes } from "./prefixes.js";

export class Editor {
  /** What completion knows of the data. */
  vocabulary = { prefixes: Prefixes.wellKnown(), stored: new Prefixes(), predicates: [] };
  graph = NO_GRAPH;

  #editor;
  #clearError = () => {};

  /** `onChange` gets each new text. */
  constructor(parent, onChange) {
    this.#editor = CodeMirror(parent, {
      mode: MODE,
      theme: "pathfinder",
      lineNumbers: true,
      lineWrapping: true,
      matchBrackets: true,
      autofocus: true,
      screenReaderLabel: "Query",
      extraKeys: {
        "Ctrl-Space": () => this.#offer(true),
        "Ctrl-/": "toggleComment",
        "Cmd-/": "toggleComment",
        // Tab moves on to the next control, so that the editor is no trap for a keyboard.
        Tab: false,
        "Shift-Tab": false,
        Esc: false,
      },
    });
    this.#editor.on("change", () => this.#clearError());
    this.#editor.on("changes", (editor) => {
      const mode = isGql(this.text) ? GQL_MODE : MODE;
      if (editor.getOption("mode") !== mode) editor.setOption("mode", mode);
      onChange(this.text);
    });
    this.#editor.on("inputRead", (editor, { origin }) => {
      if (origin === "+input" && !editor.state.completionActive) this.#offer(false);
    });
  }

  get text() {
    return this.#editor.getValue();
  }

  set text(text) {
    this.#editor.setValue(text);
  }

  /** Marks the word at a place until the next edit. Both count from 1, columns in code points. */
  markError(lineNumber, column) {
    this.#clearError();
    const line = Math.min(lineNumber, this.#editor.lineCount()) - 1;
    const text = this.#editor.getLine(line);
    // An error at the end of the line is marked on its last character.
    const ch = Math.min([...text].slice(0, column - 1).join("").length, text.length - 1);
    const { start, end } = this.#editor.getTokenAt({ line, ch: ch + 1 }, true);

    const from = { line, ch: Math.max(start, ch) };
    const mark = this.#editor.markText(from, { line, ch: end }, { className: "error-mark" });
    const handle = this.#editor.addLineClass(line, "background", "error-line");
    this.#editor.scrollIntoView(from, 40);
    this.#clearError = () => {
      mark.clear();
      this.#editor.removeLineClass(handle, "background", "error-line");
    };
  }

  #offer(asked) {
    this.#editor.showHint({
      hint: (editor) => complete(editor, this, asked),
      completeSingle: false,
      closeCharacters: /[\s(){}\]>,;]/,
    });
  }
}
