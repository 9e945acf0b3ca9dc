import { insertNewlineKeepIndent, standardKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import { isolatedNames } from "./bidi";
import { colouring, type ColouringKey } from "./colourings";
import { nameCompletion, type Name } from "./completion";
import { Input, InputWatch } from "./input";
import { LineBreaks } from "./line-breaks";
import { Lookup, type Ask } from "./lookup";
import { annotate, stepMarks } from "./step";

/** Marks a text that came from the page, which needs no telling. */
const fromPage = Annotation.define<true>();

/** UTF-16 offsets into the text that was last set or reported. */
interface Range {
  from: number;
  to: number;
}

type OnChange = (text: string, input: Input) => void;

export function createEditor(
  parent: HTMLElement,
  label: string,
  singleLine: boolean,
  text: string,
  onChange: OnChange,
): Editor {
  return new Editor(parent, text, onChange, singleLine, [
    singleLine ? oneLine() : manyLines(),
    EditorView.contentAttributes.of({ "aria-label": label, "aria-multiline": String(!singleLine), tabindex: "0" }),
  ]);
}

function oneLine(): Extension {
  return [
    EditorView.editorAttributes.of({ class: "single-line" }),
    keymap.of([{ key: "Enter", run: () => true, shift: () => true }]),
    // On-screen keyboards can insert a line break without a key event.
    EditorView.inputHandler.of((_view, _from, _to, text) => text === "\n"),
  ];
}

function manyLines(): Extension {
  return [lineNumbers(), stepMarks, keymap.of([{ key: "Enter", run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent }])];
}

/** It has no history of its own: the page has one for all the work, and sets the text after an undo. */
class Editor {
  private readonly view: EditorView;
  private readonly readOnly = new Compartment();
  private readonly language = new Compartment();
  private readonly inputs = new InputWatch();
  private readonly lookup = new Lookup({ offsetOf: (at) => this.lineBreaks.offsetOf(at), inDocument: (range) => this.inDocument(range) });
  private lineBreaks: LineBreaks;
  private names: Name[] = [];

  constructor(parent: HTMLElement, text: string, onChange: OnChange, private readonly singleLine: boolean, layout: Extension) {
    this.lineBreaks = new LineBreaks(text);
    const report = ({ transactions }: ViewUpdate) => {
      for (const transaction of transactions) {
        const input = this.inputs.follow(transaction);
        if (!transaction.docChanged || transaction.annotation(fromPage)) continue;
        this.lineBreaks = new LineBreaks("");
        onChange(transaction.newDoc.toString(), input);
      }
    };
    const extensions = [
      this.language.of([]),
      layout,
      EditorView.lineWrapping,
      isolatedNames,
      nameCompletion(() => this.names),
      this.lookup.extension(),
      this.readOnly.of([]),
      keymap.of(standardKeymap.filter(({ key }) => key !== "Enter")),
      // The page opens a dropped file; CodeMirror would insert it at the pointer.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(report),
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  /** Shows another document, without reporting it. */
  setText(text: string): void {
    this.lineBreaks = new LineBreaks(text);
    const insert = this.view.state.toText(text);
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    const selection = { anchor: this.singleLine ? insert.length : 0 };
    this.view.dispatch({ changes, selection, annotations: fromPage.of(true) });
    this.view.scrollDOM.scrollTop = 0;
  }

  /** Changes a part of a text without CRs, without reporting it. If the user is here, the cursor follows. */
  replace(from: number, to: number, insert: string): void {
    const isFollowed = this.view.hasFocus;
    const selection = isFollowed ? { anchor: from + insert.length } : undefined;
    this.view.dispatch({ changes: { from, to, insert }, selection, scrollIntoView: isFollowed, annotations: fromPage.of(true) });
  }

  setLanguage(key: ColouringKey, hint: string): void {
    const extensions = [colouring(key, this.singleLine), hint ? placeholder(hint) : []];
    this.view.dispatch({ effects: this.language.reconfigure(extensions) });
  }

  setReadOnly(on: boolean): void {
    this.view.dispatch({ effects: this.readOnly.reconfigure(EditorState.readOnly.of(on)) });
  }

  setDiagnostics(json: string): void {
    const given: (Range & { severity: "error" | "warning"; message: string })[] = JSON.parse(json);
    const diagnostics = given.map(({ severity, message, ...range }) => ({ severity, message, ...this.inDocument(range) }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  setAnnotations(json: string): void {
    annotate(this.view, JSON.parse(json), (offset) => this.inDocument({ from: offset, to: offset }).from);
  }

  setCompletions(json: string): void {
    this.names = JSON.parse(json);
  }

  setLookup(ask: Ask | null): void {
    this.lookup.ask = ask;
  }

  select(start: number, end: number): void {
    const { from, to } = this.inDocument({ from: start, to: end });
    this.view.focus();
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
  }

  focus(): void {
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  private inDocument(range: Range): Range {
    const clamp = (offset: number, least: number) =>
      Math.max(least, Math.min(this.lineBreaks.positionOf(offset), this.view.state.doc.length));
    const from = clamp(range.from, 0);
    return { from, to: clamp(range.to, from) };
  }
}
