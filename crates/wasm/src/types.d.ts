export interface CheckOptions {
  /** Replaces the file's start state, or its initial states. */
  state?: string;
  /** Replace the file's formulas. */
  formulas?: string[];
  /** Passes over the file's fairness constraints. */
  ignoreFairness?: boolean;
}

export interface Report {
  /** One for each formula; none if a diagnostic is an error. */
  results: Result[];
  /** Null if a diagnostic is an error. `edges` is null if an SMV model has too many to keep. */
  model: { states: number; edges: number | null } | null;
  /** How many of the file's formulas have a mistake, and so no result. Each has a warning. */
  unchecked: number;
  diagnostics: Diagnostic[];
}

export interface Conversion {
  text: string;
  /** A sentence on each thing that the new language cannot hold, or reads differently. */
  losses: string[];
}

export interface Result {
  /** How the formula was read, in ASCII: as a term, or for LTL and CTL* infix. */
  formula: string;
  /** The same in mathematical notation. */
  math: string;
  logic: "ctl" | "ltl" | "ctl*";
  /** Present for SMV. `instance` is "main" or a dotted path, and `name` is what follows NAME. */
  specification?: {
    kind: "CTLSPEC" | "LTLSPEC" | "INVARSPEC" | "CTL*";
    instance: string;
    name: string | null;
  };
  /** The initial state that the path and the proof start at: one where it fails, if there is one. */
  state: string;
  /** The states at which it was checked. */
  initial: string[];
  /** With several of those, a sentence on the others. */
  others: string | null;
  /** The fairness constraints, in ASCII. */
  fairness: string[];
  /** If it fails only on loops that pass by a way out for ever: constraints with which it holds. */
  missingFairness: string[];
  /** Why this formula has no verdict, such as a budget; null if it has one. */
  error: UnfoldError | null;
  /** Reading it throws `error`, if there is one. */
  holds: boolean;
  /** The witness or the counterexample; null where the verdict is about all paths. */
  path: Path | null;
  /** Present for CTL*: the quantifiers that settle the verdict, from the outside in. At most 12. */
  quantifiers?: QuantifierResult[];
  /** A sentence, if the formula holds vacuously, or its verdict passes over a deadlock. */
  vacuity: string | null;
  /** The formula as a sentence; null if it has over 60 atoms and operators. */
  english: string | null;
  /** One or two sentences on why it holds or fails; null if it has no verdict. */
  reason: string | null;
  /** The root of the formula's proof or, where it fails, of its dual's. Null for LTL and CTL*. */
  proof: ProofNode | null;
}

/** The value of a subformula `A …` or `E …` at a state. */
export interface QuantifierResult {
  /** In ASCII. */
  formula: string;
  /** How many paths lead to it. Its state is on the path of the latest result that is less deep. */
  depth: number;
  state: string;
  holds: boolean;
  /** The witness of an `E` that holds, or the counterexample to an `A` that fails. */
  path: Path | null;
}

/** The states of `stem`, and then those of `loop`, if it has any, for ever. */
export interface Path {
  stem: string[];
  loop: string[];
  /** Present if the path is only part of the reason: the proof also branches off it. */
  partial?: true;
  /** Present for SMV. */
  trace?: Trace;
}

/** A path as values. Of more than 1,000 steps, the middle ones are left out. */
export interface Trace {
  variables: string[];
  /** With processes, the first is "running", whose value names one. */
  inputs: string[];
  /** `inputs` are those of the step that leaves the state; null where any value will do. */
  steps: { position: number; state: string; values: string[]; inputs: (string | null)[] }[];
  /** The position that follows the last one; null if the path ends. */
  loop: number | null;
}

/** Each fact once. Line 0 is the formula at the start state or, where it fails, its dual. */
export interface ShortProof {
  holds: boolean;
  lines: ShortLine[];
  /** The same in words: a paragraph for each subformula, and then what any letters stand for. */
  argument: string[];
}

export interface ShortLine {
  state: string;
  /** In term spelling. */
  formula: string;
  /** As in a JSON proof: `p`, `neg`, `or1`, `AG2`. */
  rule: string;
  /** The numbers of the lines that it cites, those at the same state first. */
  premises: number[];
}

/**
 * An accepted proof shows whether the formula `holds`. `message` names the first wrong step or line.
 * `onlyAt` is present if the proof does not cover every initial state, and names the one that it starts at.
 */
export type Verification =
  | { accepted: true; holds: boolean; message: null; onlyAt?: string }
  | { accepted: false; holds: null; message: string };

export interface Diagnostic {
  severity: "error" | "warning";
  /** The text that it is in: the file, or an option. */
  source: "file" | "state" | `formulas[${number}]`;
  /** Counted from 1. */
  line: number;
  /** Counted from 1, in code points. */
  column: number;
  message: string;
  hint: string | null;
}

export interface Evaluation {
  holds: boolean;
  /** The number of letters after which no continuation satisfies the formula, if there is one. */
  badPrefix: number | null;
}

/**
 * Where they differ, `word` tells the formulas apart at `position`. If one has `A` or `E`, `word` is empty and
 * `model` does so.
 */
export type Equivalence =
  | { equivalent: true; word: null; position: null }
  | {
      equivalent: false;
      word: string;
      position: number;
      /** The two tables and the start state of a lab file. */
      model?: string;
      /** Each formula's value in `model`. */
      holds?: [boolean, boolean];
      /** Whether the first implies the second, and the second the first; null where that is not known. */
      implies?: [boolean | null, boolean | null];
    };

export interface Satisfiability {
  satisfiable: boolean;
  valid: boolean;
  /** A word that satisfies the formula. */
  example: string | null;
  /** A word that does not. */
  counterexample: string | null;
  /** For a formula with `A` or `E`, in place of the words: the two tables and the start state of a lab file. */
  model?: string;
  countermodel?: string;
}

export interface Elimination {
  /** In ASCII. */
  formula: string;
  math: string;
  /** The numbers of atoms and operators. */
  sizeBefore: number;
  sizeAfter: number;
  /** The first rewrites, of `stepCount` in all. */
  steps: { rule: string; before: string; after: string }[];
  stepCount: number;
  /** The route that gave the result. */
  method: "separation" | "automata";
}

/** What is thrown where there is no answer. An argument of the wrong type is a TypeError. */
export interface UnfoldError extends Error {
  name: "UnfoldError";
  /** A mistake in the input, work past a stated budget, or a fault in Unfold. */
  kind: "input" | "budget" | "fault";
}
