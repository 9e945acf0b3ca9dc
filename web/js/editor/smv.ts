// Colours for SMV. The reader in crates/smv decides what a text means.

import type { StreamParser } from "@codemirror/language";

const NAME = /^[A-Za-z_][\w$#-]*/;
const NUMBER = /^(?:0[us]?[bodhBODH]\d*_\w+|\d+)/;
const SIGN = /^(?:<->|->|:=|[<>!]=|\.\.|[<>=!&|+*/?-])/;
const PUNCTUATION = /^[[\](){},;:.]/;

/** `words` are the reserved ones: see crates/view/src/language/table.rs. */
export function smvParser(words: string[]): StreamParser<{ inComment: boolean }> {
  return {
    startState: () => ({ inComment: false }),
    token(stream, state) {
      if (state.inComment || stream.match("/--")) {
        state.inComment = !stream.match(/^.*?--\//);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      if (stream.eatSpace()) return null;
      if (stream.match(/^--.*/)) return "comment";
      if (stream.match(NAME)) return words.includes(stream.current()) ? "keyword" : null;
      if (stream.match(NUMBER)) return "string";
      if (stream.match(SIGN) || stream.match(PUNCTUATION)) return "punctuation";
      stream.next();
      return null;
    },
  };
}
