import { acceptCompletion, autocompletion, closeCompletion, selectedCompletionIndex } from "@codemirror/autocomplete";
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { Facet, Prec, type EditorState, type Extension } from "@codemirror/state";
import { keymap, type EditorView } from "@codemirror/view";

const MAX_OPTIONS = 50;

export interface Name {
  label: string;
  kind: "state" | "atom" | "operator" | "keyword";
  detail?: string;
}

export interface Naming {
  /** What a name looks like. */
  name: RegExp;
  /** Whether a name on this line may be one that is not known yet. */
  takesNewNames(line: string): boolean;
}

export const naming = Facet.define<Naming>();

export function nameCompletion(names: () => Name[]): Extension {
  return [
    Prec.highest(keymap.of([{ key: "Enter", run: keepNewName }, { key: "Tab", run: acceptCompletion }])),
    autocompletion({
      override: [(context) => complete(context, names())],
      icons: false,
      optionClass: ({ type }) => `completes-${type}`,
    }),
  ];
}

function takesNewNames(state: EditorState): boolean {
  return state.facet(naming)[0]?.takesNewNames(state.doc.lineAt(state.selection.main.head).text) ?? false;
}

export function isInComment(state: EditorState, at: number): boolean {
  return syntaxTree(state).resolveInner(at, -1).name === "comment";
}

/** Where any name is right, Enter ends the line, unless the user has moved in the list. It leaves the key to others. */
function keepNewName(view: EditorView): boolean {
  if (takesNewNames(view.state) && selectedCompletionIndex(view.state) === 0) closeCompletion(view);
  return false;
}

/** Whether a name stands anywhere but at `from`. In arrows, typing it there is enough to make it exist. */
function standsElsewhere(state: EditorState, name: string, from: number): boolean {
  const whole = new RegExp(`(?<![\\p{L}\\p{N}\\p{M}_])${name.replaceAll(".", "\\.")}(?![\\p{L}\\p{N}\\p{M}_])`, "gu");
  for (const { index } of state.doc.toString().matchAll(whole)) {
    if (index !== from && !isInComment(state, index + name.length)) return true;
  }
  return false;
}

function complete(context: CompletionContext, names: Name[]): CompletionResult | null {
  const name = context.state.facet(naming)[0]?.name;
  const typed = (name && context.matchBefore(name)?.text) ?? "";
  if (isInComment(context.state, context.pos)) return null;
  // A finished name must not be replaced by a longer one when Enter follows it.
  const isOpen = takesNewNames(context.state);
  if (!context.explicit && (!typed || (!isOpen && names.some(({ label }) => label === typed)))) return null;
  const line = context.state.doc.lineAt(context.pos);
  const startsLine = line.text.slice(0, context.pos - line.from).trim() === typed;
  const from = context.pos - typed.length;
  const longer = names
    .filter(({ kind }) => kind !== "keyword" || startsLine)
    .filter(({ label }) => label !== typed)
    .filter(({ label }) => label.startsWith(typed) || label.startsWith(`'${typed}`))
    .slice(0, MAX_OPTIONS);
  // A finished name comes first, so that Tab keeps it.
  const finished = names.find(({ label }) => label === typed);
  const isKept = finished && longer.length > 0 && (!isOpen || standsElsewhere(context.state, typed, from));
  const offered = isKept ? [finished, ...longer] : longer;
  const options = offered.map(({ label, kind, detail }) => ({ label, type: kind, detail: detail || kind }));
  return { from, options, filter: false };
}
