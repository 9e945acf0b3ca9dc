// The build puts this in place of @codemirror/language, which with its parser would add 10 KB to a
// first visit. These are the names that other CodeMirror packages import from it. The editor binds
// no command that needs a syntax tree.

function unavailable(): never {
  throw new Error("this editor has no syntax tree");
}

/** How many leading spaces Backspace deletes. */
export const getIndentUnit = () => 1;

export {
  unavailable as getIndentation,
  unavailable as IndentContext,
  unavailable as indentString,
  unavailable as indentUnit,
  unavailable as matchBrackets,
  unavailable as syntaxTree,
};
