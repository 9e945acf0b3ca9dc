import { history, historyKeymap, insertNewlineKeepIndent, isolateHistory } from "@codemirror/commands";
import { invertedEffects, redo, standardKeymap, undo } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, StateEffect, type Extension, type Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";
import { nameCompletion, type Name } from "./completion";
import { tableHeadings } from "./headings";
import { language, smvLanguage, type Vocabulary } from "./language";
import { difference, LineBreaks } from "./text";

/** More than a keyboard or an input method inserts at once, and less than any lab file. */
const BULK_LENGTH = 16;

/** Marks a text that came from the page, which needs no telling. */
const fromPage = Annotation.define<true>();

/** Rides along with a step of the history, to be called when that step is undone or redone. */
const onReplay = StateEffect.define<(redone: boolean) => void>();

const replays: Extension = [
  invertedEffects.of(({ effects }) => effects.filter((effect) => effect.is(onReplay))),
  EditorView.updateListener.of(({ transactions }) => {
    for (const transaction of transactions) {
      const redone = transaction.isUserEvent("redo");
      if (!redone && !transaction.isUserEvent("undo")) continue;
      for (const effect of transaction.effects) if (effect.is(onReplay)) effect.value(redone);
    }
  }),
];

/** UTF-16 offsets into the text that was last set or reported. */
interface Range {
  from: number;
  to: number;
}

type OnChange = (text: string, bulk: boolean) => void;

let vocabulary: Vocabulary | undefined;

/** Tells the editors that are made from now on how operators are spelled. */
export function setVocabulary(json: string): void {
  vocabulary = JSON.parse(json);
}

export function createEditor(
  parent: HTMLElement,
  label: string,
  singleLine: boolean,
  hint: string,
  text: string,
  onChange: OnChange,
): Editor {
  return new Editor(parent, text, onChange, { singleLine, isSmv: false, hint }, [
    singleLine ? oneLine() : manyLines(),
    EditorView.contentAttributes.of({ "aria-label": label, "aria-multiline": String(!singleLine), tabindex: "0" }),
  ]);
}

interface Dialect {
  singleLine: boolean;
  isSmv: boolean;
  hint: string;
}

function extensionsFor({ singleLine, isSmv, hint }: Dialect): Extension {
  const colours = vocabulary && (isSmv ? smvLanguage(vocabulary) : language(vocabulary, singleLine));
  return [colours ?? [], singleLine || isSmv ? [] : tableHeadings, hint ? placeholder(hint) : []];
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
  return [lineNumbers(), keymap.of([{ key: "Enter", run: insertNewlineKeepIndent, shift: insertNewlineKeepIndent }])];
}

function isBulk(transaction: Transaction): boolean {
  if (transaction.isUserEvent("input.paste") || transaction.isUserEvent("input.drop")) return true;
  if (!transaction.isUserEvent("input.type")) return false;
  let inserted = 0;
  transaction.changes.iterChangedRanges((_from, _to, from, to) => (inserted += to - from));
  return inserted > BULK_LENGTH;
}

class Editor {
  private readonly view: EditorView;
  private readonly history = new Compartment();
  private readonly readOnly = new Compartment();
  private readonly language = new Compartment();
  private lineBreaks: LineBreaks;
  private names: Name[] = [];

  constructor(parent: HTMLElement, text: string, onChange: OnChange, private dialect: Dialect, layout: Extension) {
    this.lineBreaks = new LineBreaks(text);
    const report = ({ docChanged, transactions, state }: ViewUpdate) => {
      if (!docChanged || transactions.every((transaction) => transaction.annotation(fromPage))) return;
      this.lineBreaks = new LineBreaks("");
      onChange(state.doc.toString(), transactions.some(isBulk));
    };
    const extensions = [
      this.language.of(extensionsFor(dialect)),
      layout,
      EditorView.lineWrapping,
      nameCompletion(() => this.names),
      this.history.of(history()),
      this.readOnly.of([]),
      keymap.of([...standardKeymap.filter(({ key }) => key !== "Enter"), ...historyKeymap]),
      // The page opens a dropped file; CodeMirror would insert it at the pointer.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of(report),
      replays,
    ];
    this.view = new EditorView({ parent, doc: text, extensions });
  }

  /** Replaces the text without reporting it. A change that is not undoable clears the history. */
  setText(text: string, undoable: boolean): void {
    this.lineBreaks = new LineBreaks(text);
    const changes = difference(this.view.state.doc.toString(), LineBreaks.normalize(text));
    const annotations = [fromPage.of(true), isolateHistory.of("full")];
    const change = this.view.state.update({ changes, annotations, effects: undoable ? [] : this.history.reconfigure([]) });
    if (!undoable) this.view.dispatch([change, change.state.update({ annotations, effects: this.history.reconfigure(history()) })]);
    else if (change.docChanged) this.view.dispatch(change);
  }

  setLanguage(isSmv: boolean, hint: string): void {
    if (isSmv === this.dialect.isSmv && hint === this.dialect.hint) return;
    this.dialect = { ...this.dialect, isSmv, hint };
    this.view.dispatch({ effects: this.language.reconfigure(extensionsFor(this.dialect)) });
  }

  setReadOnly(on: boolean): void {
    this.view.dispatch({ effects: this.readOnly.reconfigure(EditorState.readOnly.of(on)) });
  }

  setDiagnostics(json: string): void {
    const given: (Range & { severity: "error" | "warning"; message: string })[] = JSON.parse(json);
    const diagnostics = given.map(({ severity, message, ...range }) => ({ severity, message, ...this.inDocument(range) }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Makes the edits, all placed in the present text, as one step of the history. */
  applyEdits(json: string): void {
    this.applyStep(json);
  }

  /** The same, and a step even with no edits. `replayed` follows `onChange` at each undo and redo. */
  applyStep(json: string, replayed?: (redone: boolean) => void): void {
    const edits: (Range & { text: string })[] = JSON.parse(json);
    const changes = edits.map((edit) => ({ ...this.inDocument(edit), insert: edit.text }));
    this.view.dispatch({ changes, effects: replayed ? onReplay.of(replayed) : [], annotations: isolateHistory.of("full") });
  }

  setCompletions(json: string): void {
    this.names = JSON.parse(json);
  }

  select(start: number, end: number): void {
    const { from, to } = this.inDocument({ from: start, to: end });
    this.view.focus();
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
  }

  undo(): void {
    undo(this.view);
  }

  redo(): void {
    redo(this.view);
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
