// A program written against the JavaScript API of the first release (55d989e). It must type-check
// and run with every later release, so it is never edited.

import init, { check, eliminatePast, equivalent, evaluate, satisfiability } from "./api/unfold.js";
import type { CheckOptions, Diagnostic, Path, ProofNode, Report, Result, UnfoldError } from "./api/unfold.js";

const DOOR = `[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].
[[shut, [dark]], [ajar, []], [wide, [light]]].
shut.
ef(light).`;

function expect<T>(actual: T, expected: T): void {
  const [found, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  if (found !== wanted) throw new Error(`expected ${wanted}, but found ${found}`);
}

function thrown(action: () => unknown): UnfoldError {
  try {
    action();
  } catch (error) {
    return error as UnfoldError;
  }
  throw new Error("nothing was thrown");
}

function checkAndProve(): void {
  const { results, diagnostics }: Report = check(new TextEncoder().encode(DOOR));
  const { formula, math, logic, state, holds, path, vacuity, proof }: Result = results[0];
  expect(diagnostics, []);
  expect([formula, math, logic, state, holds, vacuity], ["ef(light)", "EF light", "ctl", "shut", true, null]);
  expect<Path | null>(path, { stem: ["shut", "ajar", "wide"], loop: [] });

  const node: ProofNode = (proof as ProofNode).expand()[0];
  expect([node.state, node.visited, node.formula, node.rule], ["ajar", ["shut"], "ef(light)", "EF2"]);
  expect([node.sequent, node.ruleLabel, node.condition], ["ajar ⊢_[shut] EF light", "EF₂", "ajar ∉ U"]);
  expect([node.premiseCount, node.explanation.length > 0], [1, true]);
  node.free();
}

function useOptions(): void {
  const options: CheckOptions = { state: "wide", formulas: ["G F light", "AG (dark & light -> dark)"] };
  const [ltl, vacuous] = check(DOOR, options).results;
  expect([ltl.logic, ltl.state, ltl.holds, ltl.proof], ["ltl", "wide", false, null]);
  expect(ltl.path?.loop.includes("wide"), false);
  expect([vacuous.holds, vacuous.path, typeof vacuous.vacuity], [true, null, "string"]);

  const mistaken = check(DOOR, { formulas: ["light", "eff(light)"] });
  const { severity, source, line, column, message, hint }: Diagnostic = mistaken.diagnostics[0];
  expect([mistaken.results, severity, source, line, column], [[], "error", "formulas[1]", 1, 1]);
  expect([typeof message, typeof hint], ["string", "string"]);
}

function askWithoutAModel(): void {
  const past = "G (green -> !Y red)";
  const { holds, badPrefix } = evaluate(past, "{red} ({green})^w");
  expect([holds, badPrefix], [false, 2]);

  const { formula, math, sizeBefore, sizeAfter, steps, stepCount } = eliminatePast(past);
  expect([sizeBefore, sizeAfter > 0, math.includes("Y"), stepCount >= steps.length], [6, true, false, true]);
  expect([steps[0].rule, steps[0].before, steps[0].after].map((text) => typeof text), ["string", "string", "string"]);
  expect(equivalent(past, formula, { initial: true }).equivalent, true);
  const differing = equivalent(past, formula);
  expect(!differing.equivalent && differing.position > 0 && differing.word.endsWith("^w"), true);

  const { satisfiable, valid, example, counterexample } = satisfiability("H p -> O p");
  expect([satisfiable, valid, typeof example, counterexample], [true, true, "string", null]);
}

function catchErrors(): void {
  const input = thrown(() => evaluate("AG p", "({p})^w"));
  expect([input.name, input.kind], ["UnfoldError", "input"]);
  expect(thrown(() => check(7 as unknown as string)) instanceof TypeError, true);

  const choices = Array.from({ length: 40 }, (_, n) => `(X a${n} | X b${n})`);
  const costly = `!(${choices.join(" & ")})`;
  expect(thrown(() => check(DOOR, { formulas: [costly] })).kind, "budget");
  expect(thrown(() => check(DOOR, { formulas: ["dark", costly] }).results.map(({ holds }) => holds)).kind, "budget");
}

export async function run(): Promise<string[]> {
  await init();
  return [checkAndProve, useOptions, askWithoutAModel, catchErrors].map((part) => (part(), part.name));
}
