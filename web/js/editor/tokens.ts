// For colours and brackets only: the grammar in crates/syntax decides what a text means.

import type { Text } from "@codemirror/state";

/** How far around a range is read, to find the comments and brackets that reach into it. */
const REACH = 10_000;

const WORD_END = String.raw`(?![\p{L}\p{N}\p{M}_]|-[\p{L}\p{N}])`;
/** The first kind that matches wins. */
const KINDS = {
  comment: String.raw`(?:%|//|\x60{3}).*|/\*[^]*?(?:\*/|$)`,
  string: String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|[‘’][^‘’\n]*[‘’]|[“”][^“”\n]*[“”]`,
  keyword: [
    String.raw`(?:neg|not|and|or|imp|iff|[ae][xfgurw])(?=\s*\()`,
    `(?:[AEXFGYZOH]+|[UWRVST]|true|false|TRUE|FALSE)${WORD_END}`,
    String.raw`<[-=]>|[-=]>|<>|/\\|\\[/+]|\^-1|[!~&|¬∧∨→↔○◇□●◆■⁻¹⊤⊥]`,
  ].join("|"),
  name: String.raw`[\p{L}\p{N}_](?:-?[\p{L}\p{N}\p{M}_])*`,
  punctuation: String.raw`[[\](),.]`,
};
const NAMES = Object.keys(KINDS) as (keyof typeof KINDS)[];
const TOKEN = new RegExp(NAMES.map((kind) => `(${KINDS[kind]})`).join("|"), "gu");

export interface Token {
  kind: keyof typeof KINDS;
  text: string;
  from: number;
  to: number;
}

/** The tokens of a range and of its surroundings. */
export function tokensAround(doc: Text, from: number, to: number): Token[] {
  const reached = Math.max(0, from - REACH);
  const start = Math.max(doc.lineAt(reached).from, reached - REACH);
  return Array.from(doc.sliceString(start, to + REACH).matchAll(TOKEN), (match) => ({
    kind: NAMES[match.indexOf(match[0], 1) - 1] ?? "name",
    text: match[0],
    from: start + match.index,
    to: start + match.index + match[0].length,
  }));
}

export function isInComment(doc: Text, at: number): boolean {
  return tokensAround(doc, at, at).some(({ kind, from, to }) => kind === "comment" && from < at && at <= to);
}
