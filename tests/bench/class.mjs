// Prints the links that a class might send back for a sheet: `node class.mjs SHEET COUNT`.
// Formulas and models are drawn at random, so that few answers are the same.

import { bookOf, linkTo } from "../harness/links.mjs";

const [sheet, count] = process.argv.slice(2);

let seed = 1;
function pick(options) {
  seed = (seed * 48271) % 2147483647;
  return options[seed % options.length];
}

function formula(atoms, operators, depth) {
  if (depth === 0) return pick(["", "!"]) + pick(atoms);
  const [a, b] = [0, 1].map(() => formula(atoms, operators, depth - 1));
  return `${pick(operators)} (${pick([a, `${a} -> ${b}`, `${a} & ${b}`])})`;
}

function model() {
  const states = ["a", "b", "c", "d", "e"];
  const lines = (state) => `${state} -> ${pick(states)}, ${pick(states)}\n${state}: ${pick(["idle", "paid", "ticket"])}`;
  return states.map(lines).join("\n");
}

function answer(page) {
  if (page.posed.is_building) page.file = model();
  for (const entry of page.formulas) {
    entry.answer = { holds: pick([true, false]), marked: ["loaded", "quick", "long"].filter(() => pick([true, false])) };
    if (!entry.solution) continue;
    const operators = /[AE]/.test(entry.solution) ? ["AG", "AF", "AX", "EG", "EF", "EX"] : ["G", "F", "X"];
    entry.text = formula(entry.solution.match(/[a-z]+/g), operators, 2);
  }
}

for (let student = 1; student <= Number(count); student++) {
  const book = { ...bookOf(sheet), student: `Student ${student}` };
  [book, ...(book.later ?? [])].forEach(answer);
  console.log(`From student ${student}:\n${linkTo(book, sheet)}\n`);
}
