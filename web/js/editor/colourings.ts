// How an editor treats each language, by the keys in crates/view/src/language/table.rs.

import { bracketMatching, indentUnit, StreamLanguage, syntaxHighlighting, type StreamParser } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { classHighlighter } from "@lezer/highlight";
import { naming, type Naming } from "./completion";
import { tableHeadings } from "./headings";
import { ABOUT_STATES, listedParser, type Vocabulary } from "./listed";
import { promelaParser } from "./promela";
import { searching } from "./search";
import { smvParser } from "./smv";

interface Colouring {
  parser(keywords: string[], vocabulary: Vocabulary, isFormula: boolean): StreamParser<unknown>;
  naming(isFormula: boolean): Naming;
  /** What the editor of a model has besides. */
  inModel: Extension;
}

const COLOURINGS = {
  listed: {
    parser: listedParser,
    // In arrows any name is right, since naming a state or an atom makes it exist.
    naming: (isFormula) => ({ name: /[\p{L}\p{N}\p{M}_]+/u, takesNewNames: (line) => !isFormula && ABOUT_STATES.test(line) }),
    // Rows line up under the first one, a space in.
    inModel: [indentUnit.of(" "), tableHeadings],
  },
  smv: {
    parser: smvParser,
    naming: () => ({ name: /[A-Za-z_][\w.]*/, takesNewNames: () => true }),
    inModel: [indentUnit.of("  "), searching],
  },
  promela: {
    parser: promelaParser,
    naming: (isFormula) => ({ name: isFormula ? /[A-Za-z_][\w@:]*/ : /[A-Za-z_]\w*/, takesNewNames: () => true }),
    inModel: [indentUnit.of("  "), searching],
  },
} satisfies Record<string, Colouring>;

export type ColouringKey = keyof typeof COLOURINGS;

const colours: Extension = [syntaxHighlighting(classHighlighter), bracketMatching({ brackets: "()[]{}" })];

let vocabulary: Vocabulary;
let keywords: Record<ColouringKey, string[]>;

/** Says, as JSON, how operators are spelled, and gives pairs of a colouring and its keywords. */
export function setVocabulary(operators: string, keywordPairs: string): void {
  vocabulary = JSON.parse(operators);
  keywords = Object.fromEntries(JSON.parse(keywordPairs)) as typeof keywords;
}

export function colouring(key: ColouringKey, isFormula: boolean): Extension {
  const row: Colouring = COLOURINGS[key];
  const language = StreamLanguage.define(row.parser(keywords[key], vocabulary, isFormula));
  return [language, colours, naming.of(row.naming(isFormula)), isFormula ? [] : row.inModel];
}
