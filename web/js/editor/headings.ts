// Headings over a lab file's two tables. They are no part of the text.

import { StateField, type Extension, type Text } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";

const HEADINGS = ["Successors: where each state can go", "Labels: what is true in each state"];

/** How much of a text is searched for the tables, at each keystroke. */
const SEARCHED_LENGTH = 50_000;

/** Brackets, and the comments and quoted names in which one does not count. */
const TOKEN = /[[\]]|(?:%|\/\/).*|\/\*[^]*?(?:\*\/|$)|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"/g;

class Heading extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Heading): boolean {
    return other.text === this.text;
  }

  toDOM(): HTMLElement {
    const element = document.createElement("div");
    element.className = "table-heading";
    element.dataset.heading = this.text;
    return element;
  }
}

/** Where the first outermost lists start. */
function tableStarts(text: string): number[] {
  const starts: number[] = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === "[" && depth++ === 0 && starts.push(index) === HEADINGS.length) break;
    if (token === "]") depth = Math.max(0, depth - 1);
  }
  return starts;
}

/** Tables that share a line get no headings: one could not stand over the second. */
function decorate(doc: Text): DecorationSet {
  const starts = tableStarts(doc.sliceString(0, SEARCHED_LENGTH));
  if (starts.some((start) => doc.sliceString(doc.lineAt(start).from, start).trim() !== "")) return Decoration.none;
  const heading = (start: number, index: number) =>
    Decoration.widget({ widget: new Heading(HEADINGS[index] ?? ""), block: true, side: -1 }).range(doc.lineAt(start).from);
  return Decoration.set(starts.map(heading));
}

export const tableHeadings: Extension = StateField.define<DecorationSet>({
  create: (state) => decorate(state.doc),
  update: (headings, transaction) => (transaction.docChanged ? decorate(transaction.newDoc) : headings),
  provide: (field) => EditorView.decorations.from(field),
});
