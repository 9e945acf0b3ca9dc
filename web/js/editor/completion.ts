import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { isInComment } from "./language";

const MAX_OPTIONS = 50;

export interface Name {
  label: string;
  kind: "state" | "atom" | "operator";
  detail?: string;
}

export function nameCompletion(names: () => Name[]): Extension {
  return autocompletion({
    override: [(context) => complete(context, names())],
    icons: false,
    optionClass: ({ type }) => `completes-${type}`,
  });
}

function complete(context: CompletionContext, names: Name[]): CompletionResult | null {
  const typed = context.matchBefore(/[\p{L}\p{N}\p{M}_]+/u)?.text ?? "";
  if (isInComment(context.state, context.pos)) return null;
  // A finished name must not be replaced by a longer one when Enter follows it.
  if (!context.explicit && (!typed || names.some(({ label }) => label === typed))) return null;
  const options = names
    .filter(({ label }) => label.startsWith(typed) || label.startsWith(`'${typed}`))
    .slice(0, MAX_OPTIONS)
    .map(({ label, kind, detail }) => ({ label, type: kind, detail: detail || kind }));
  return { from: context.pos - typed.length, options, filter: false };
}
