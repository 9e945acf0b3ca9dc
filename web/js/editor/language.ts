// Colours and bracket matching. The reader in crates/syntax decides what a text means.

import { bracketMatching, indentUnit, StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import type { StringStream } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";

/** The operators' spellings, from their table: see crates/view/src/language.rs. */
export interface Vocabulary {
  terms: string[];
  prefixLetters: string[];
  words: string[];
  signs: string[];
}

interface ParserState {
  inBlockComment: boolean;
}

const LINE_COMMENT = /^(?:%|\/\/|```).*/;
const QUOTED = /^(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[‘’][^‘’]*[‘’]|[“”][^“”]*[“”])/;
const NAME = /^[\p{L}\p{Nd}_](?:-?[\p{L}\p{Nd}\p{M}_₀-₉])*/u;
/** A whole run is one token, since a table is mostly punctuation and each token is an element. */
const PUNCTUATION = /^[[\](),.](?: ?[[\](),.])*/;

export function language({ terms, prefixLetters, words, signs }: Vocabulary): Extension {
  const longestFirst = [...signs].sort((a, b) => b.length - a.length);
  const isOperator = (word: string, stream: StringStream): boolean =>
    words.includes(word) ||
    [...word].every((letter) => prefixLetters.includes(letter)) ||
    (terms.includes(word) && Boolean(stream.match(/^\s*\(/, false)));

  function token(stream: StringStream, state: ParserState): string | null {
    if (state.inBlockComment || stream.match("/*")) {
      state.inBlockComment = !stream.match(/^.*?\*\//);
      if (state.inBlockComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(PUNCTUATION)) return "punctuation";
    if (stream.eatSpace()) return null;
    if (stream.match(LINE_COMMENT)) return "comment";
    if (stream.match(QUOTED)) return "string";
    if (stream.match(NAME)) return isOperator(stream.current(), stream) ? "keyword" : null;
    if (longestFirst.some((sign) => stream.match(sign))) return "keyword";
    stream.next();
    return null;
  }

  return [
    StreamLanguage.define<ParserState>({ startState: () => ({ inBlockComment: false }), token }),
    syntaxHighlighting(classHighlighter),
    bracketMatching({ brackets: "()[]" }),
    // Rows line up under the first one, a space in.
    indentUnit.of(" "),
  ];
}

export function isInComment(state: EditorState, at: number): boolean {
  return syntaxTree(state).resolveInner(at, -1).name === "comment";
}
