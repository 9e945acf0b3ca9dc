// Colours, and the bracket that matches the one at the cursor.

import type { EditorState, Range } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { tokensAround, type Token } from "./tokens";

const PAIRS = ["()", "[]"];
const NESTING: Record<string, number> = { "(": 1, "[": 1, ")": -1, "]": -1 };

const mark = (name: string, { from, to }: Token) => Decoration.mark({ class: name }).range(from, to);

function colours({ state, visibleRanges }: EditorView): DecorationSet {
  const runs: Token[] = [];
  for (const { from, to } of visibleRanges) {
    for (const token of tokensAround(state.doc, from, to)) {
      if (token.kind === "name" || token.to <= from || token.from >= to) continue;
      // A table is mostly punctuation, and each mark is an element.
      const last = runs.at(-1);
      const isRun = last?.kind === "punctuation" && token.kind === last.kind;
      if (isRun && /^ ?$/.test(state.doc.sliceString(last.to, token.from))) last.to = token.to;
      else runs.push(token);
    }
  }
  return Decoration.set(runs.map((run) => mark(`tok-${run.kind}`, run)), true);
}

function brackets({ doc, selection: { main } }: EditorState): Range<Decoration>[] {
  const all = main.empty ? tokensAround(doc, main.head, main.head).filter(({ kind }) => kind === "punctuation") : [];
  const index = all.findIndex(({ text, from, to }) => text in NESTING && from <= main.head && main.head <= to);
  const here = all[index];
  if (!here) return [];
  const opens = NESTING[here.text] === 1;
  let depth = 0;
  const onward = opens ? all.slice(index) : all.slice(0, index + 1).reverse();
  const other = onward.find(({ text }) => (depth += NESTING[text] ?? 0) === 0);
  // Its partner may be out of reach; the checker reports a bracket that has none.
  if (!other) return [];
  const fits = PAIRS.includes(opens ? here.text + other.text : other.text + here.text);
  return [here, other].map((token) => mark(fits ? "cm-matchingBracket" : "cm-nonmatchingBracket", token));
}

class Colours {
  marks: DecorationSet;

  constructor(view: EditorView) {
    this.marks = colours(view);
  }

  update({ docChanged, viewportChanged, view }: ViewUpdate): void {
    if (docChanged || viewportChanged) this.marks = colours(view);
  }
}

export const marks = [
  ViewPlugin.fromClass(Colours, { decorations: (plugin) => plugin.marks }),
  EditorView.decorations.compute(["doc", "selection"], (state) => Decoration.set(brackets(state), true)),
];
