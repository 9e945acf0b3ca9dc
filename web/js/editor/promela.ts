// Colours for Promela. The reader in crates/promela decides what a text means.

import type { StreamParser } from "@codemirror/language";

const NAME = /^[A-Za-z_]\w*/;
const LITERAL = /^(?:\d+|"(?:[^"\\]|\\.)*"|'\\?.')/;
const SIGN = /^[<>=!&|+*/%?^~@[\](){},;:.-]/;

/** `words` are the reserved ones: see crates/view/src/language/table.rs. */
export function promelaParser(words: string[]): StreamParser<{ inComment: boolean }> {
  return {
    startState: () => ({ inComment: false }),
    token(stream, state) {
      if (state.inComment || stream.match("/*")) {
        state.inComment = !stream.match(/^.*?\*\//);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      if (stream.eatSpace()) return null;
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(/^#\s*[a-z]+/)) return "keyword";
      if (stream.match(NAME)) return words.includes(stream.current()) ? "keyword" : null;
      if (stream.match(LITERAL)) return "string";
      if (stream.match(SIGN)) return "punctuation";
      stream.next();
      return null;
    },
  };
}
