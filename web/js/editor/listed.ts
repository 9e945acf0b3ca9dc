// Colours for lab files, arrows and their formulas. The reader in crates/syntax decides what a text means.

import type { StreamParser, StringStream } from "@codemirror/language";

/** The operators' spellings, from their table: see crates/view/src/language/operators.rs. */
export interface Vocabulary {
  terms: string[];
  prefixLetters: string[];
  words: string[];
  formulaWords: string[];
  signs: string[];
}

interface ParserState {
  inBlockComment: boolean;
  /** Whether this line is a statement in arrows with a formula, or one about states. */
  line: "formula" | "states" | null;
}

const LINE_COMMENT = /^(?:%|\/\/|```).*/;
const QUOTED = /^(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[‘’][^‘’]*[‘’]|[“”][^“”]*[“”])/;
const NAME = /^[\p{L}\p{Nd}_](?:-?[\p{L}\p{Nd}\p{M}_₀-₉])*/u;
/** A whole run is one token, since a table is mostly punctuation and each token is an element. */
const PUNCTUATION = /^[[\](),.](?: ?[[\](),.])*/;

/** What makes a word at the start of a line a state's name, keyword or not. */
const AFTER_STATE = /^\s*(?:<?--?>|[→↔:])/;
/** `weak` and `strong` are keywords only where an action starts. */
const STRENGTH = /^\s*fair\s+(?:weak|strong)$/;
const BEFORE_NAME = /^\s+[\p{L}\p{Nd}_'"]/u;
const LATEX_COMMAND = /^\\[a-zA-Z]+/;

/** A statement in arrows about states or their atoms. */
export const ABOUT_STATES = /^\s*(?:initial\s|(?!check\s|fair\s)[^[\]%]*(?:->|[→↔:]))/;

/** `isFormula` is for an editor that holds one formula. The other kind holds arrows or tables. */
export function listedParser(keywords: string[], vocabulary: Vocabulary, isFormula: boolean): StreamParser<ParserState> {
  const { terms, prefixLetters, words, formulaWords, signs } = vocabulary;
  const longestFirst = [...signs].sort((a, b) => b.length - a.length);
  const isOperator = (word: string, stream: StringStream): boolean =>
    words.includes(word) ||
    [...word].every((letter) => prefixLetters.includes(letter)) ||
    (terms.includes(word) && Boolean(stream.match(/^\s*\(/, false)));

  function word(stream: StringStream, state: ParserState): string | null {
    const text = stream.current();
    if (!isFormula && stream.string.slice(0, stream.start).trim() === "") {
      const isKeyword = keywords.includes(text) && !stream.match(AFTER_STATE, false);
      if (isKeyword || stream.match(AFTER_STATE, false)) state.line = isKeyword && text !== "initial" ? "formula" : "states";
      if (isKeyword) return "keyword";
    }
    if (STRENGTH.test(stream.string.slice(0, stream.pos)) && stream.match(BEFORE_NAME, false)) {
      state.line = "states";
      return "keyword";
    }
    if (state.line === "states") return null;
    const isInFormula = isFormula || state.line === "formula";
    return isOperator(text, stream) || (isInFormula && formulaWords.includes(text.toLowerCase())) ? "keyword" : null;
  }

  function token(stream: StringStream, state: ParserState): string | null {
    if (stream.sol()) state.line = !isFormula && AFTER_STATE.test(stream.string) ? "states" : null;
    if (state.inBlockComment || stream.match("/*")) {
      state.inBlockComment = !stream.match(/^.*?\*\//);
      if (state.inBlockComment) stream.skipToEnd();
      return "comment";
    }
    if (stream.match(PUNCTUATION)) return "punctuation";
    if (stream.eatSpace()) return null;
    if (stream.match(LINE_COMMENT)) return "comment";
    if (stream.match(QUOTED)) return "string";
    if (stream.match(NAME)) return word(stream, state);
    if (stream.match(LATEX_COMMAND)) return "keyword";
    if (state.line === "states" && stream.match(/^[:{}]/)) return "punctuation";
    if (longestFirst.some((sign) => stream.match(sign))) return "keyword";
    stream.next();
    return null;
  }

  return { startState: () => ({ inBlockComment: false, line: null }), token };
}
