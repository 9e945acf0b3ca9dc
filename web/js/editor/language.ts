// Colouring only: the grammar in crates/syntax decides what a text means.

import { StreamLanguage, syntaxHighlighting, type StringStream } from "@codemirror/language";
import { classHighlighter } from "@lezer/highlight";

const WORD = /^[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*(?:-[\p{L}\p{N}\p{M}_]+)*/u;
const QUOTED = /^(?:'(?:[^'\\]|\\.|'')*'|"(?:[^"\\]|\\.)*"|[‘’][^‘’]*[‘’]|[“”][^“”]*[“”])/;
const SYMBOL = /^(?:<[-=]>|[-=]>|<>|\/\\|\\[/+]|\^-1|[!~&|¬∧∨→↔○◇□●◆■⁻¹])/;
const TERM_OPERATOR = /^(?:neg|not|and|or|imp|iff|[ae][xfgurw])$/;
const INFIX_OPERATOR = /^(?:[AEXFGYZOH]+|[UWRVST])$/;
const CONSTANT = /^(?:true|false|TRUE|FALSE)$/;

interface State {
  inComment: boolean;
}

function blockComment(stream: StringStream, state: State): string {
  state.inComment = !stream.match(/^.*?\*\//);
  if (state.inComment) stream.skipToEnd();
  return "comment";
}

function word(text: string, stream: StringStream): string {
  if (CONSTANT.test(text)) return "bool";
  const applied = TERM_OPERATOR.test(text) && stream.match(/^\s*\(/, false);
  return applied || INFIX_OPERATOR.test(text) ? "keyword" : "variableName";
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^(?:%|\/\/|```).*/)) return "comment";
  if (stream.match(QUOTED)) return "string";
  if (stream.match(SYMBOL)) return "keyword";
  if (stream.match(/^[⊤⊥]/)) return "bool";
  if (stream.match(WORD)) return word(stream.current(), stream);
  return /[[\](),.]/.test(stream.next() ?? "") ? "punctuation" : null;
}

export const labLanguage = [
  StreamLanguage.define<State>({ startState: () => ({ inComment: false }), token }),
  syntaxHighlighting(classHighlighter),
];
