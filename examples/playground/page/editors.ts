import type { CompletionSource } from "@codemirror/autocomplete";
import { javascript } from "@codemirror/lang-javascript";
import { StreamLanguage } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { basicSetup } from "codemirror";
import type { Mark } from "../protocol.js";
import { element } from "./dom.js";

const TOKENS: [RegExp, string | null][] = [
  [/^%.*/, "comment"],
  [/^'[^']*'/, "string"],
  [/^\d+/, "number"],
  [/^[A-Z_]\w*/, "typeName"],
  [/^[a-z]\w*(?=\()/, "keyword"],
  [/^(\w+|.)/, null],
];

const adl = StreamLanguage.define({
  token: (stream) => TOKENS.find(([pattern]) => stream.match(pattern))?.[1] ?? null,
  languageData: { commentTokens: { line: "%" } },
});

export class Editor {
  private readonly view: EditorView;

  private constructor(selector: string, label: string, extensions: Extension[]) {
    const labelled = EditorView.contentAttributes.of({ "aria-label": label });
    this.view = new EditorView({
      parent: element(selector),
      extensions: [basicSetup, labelled, extensions],
    });
  }

  static forAdl(
    selector: string,
    label: string,
    onChange: () => void,
    autocomplete?: CompletionSource,
  ): Editor {
    const listener = EditorView.updateListener.of(({ docChanged }) => docChanged && onChange());
    return new Editor(selector, label, [
      adl,
      listener,
      EditorView.lineWrapping,
      autocomplete ? adl.data.of({ autocomplete }) : [],
    ]);
  }

  static forModule(selector: string): Editor {
    return new Editor(selector, "Generated module", [
      javascript({ typescript: true }),
      EditorState.readOnly.of(true),
    ]);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  mark(marks: readonly Mark[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, marks));
  }

  lineAt(offset: number): number {
    return this.view.state.doc.lineAt(offset).number;
  }
}
