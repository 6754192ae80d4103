// The editor, with errors and warnings marked in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";

import type { Note } from "./protocol";

export class Editor {
  private view: EditorView;

  constructor(parent: Element, onChange: () => void) {
    const extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      // Ctrl+Enter is the page's.
      keymap.of([
        { key: "Mod-Enter", run: () => true },
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Problem" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) onChange();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  mark(notes: Note[]) {
    const diagnostic = (note: Note): Diagnostic[] => {
      const range = this.range(note);
      const help = note.type === "warning" && note.help ? `; ${note.help}` : "";
      return range
        ? [{ ...range, severity: note.type, message: `${note.message ?? ""}${help}` }]
        : [];
    };
    this.view.dispatch(setDiagnostics(this.view.state, notes.flatMap(diagnostic)));
  }

  goTo(note: Note) {
    const anchor = this.range(note)?.from ?? 0;
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  /** The word or sign at a note's place. The prover counts characters, and the editor UTF-16. */
  private range({ line, column }: Note) {
    const doc = this.view.state.doc;
    if (!line || line > doc.lines) return undefined;
    const { from, text } = doc.line(line);
    const start = Array.from(text)
      .slice(0, (column ?? 1) - 1)
      .join("").length;
    const word = /^\s*(?:[\p{L}\p{N}_]+|.)/u.exec(text.slice(start))?.[0] ?? "";
    return { from: from + start, to: from + start + word.length };
  }
}
