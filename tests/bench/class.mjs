// Prints the mailbox that a class might send back for a sheet: `node class.mjs SHEET COUNT`.
// Formulas and models are drawn at random, so that few answers are the same.

import { fileURLToPath } from "node:url";
import { bookOf, linkTo } from "../harness/links.mjs";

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

/** A reply that quotes the sheet, as text and as HTML, both in base64. */
function mail(student, link, sheet) {
  const part = (kind, text) =>
    `--part\nContent-Type: text/${kind}\nContent-Transfer-Encoding: base64\n\n${btoa(text).replace(/.{76}/g, "$&\n")}\n`;
  const anchor = (url) => `<a href="${url}">${url.replace(/.{30}/g, "$&<wbr>")}</a>`;
  return `From s${student}@example.org Mon Jan  5 10:00:00 2026
From: s${student}@example.org
Content-Type: multipart/alternative; boundary=part

${part("plain", `${link}\n\n> ${sheet}`)}${part("html", `${anchor(link)}<blockquote>${anchor(sheet)}</blockquote>`)}--part--

`;
}

export function mailbox(sheet, count) {
  return Array.from({ length: count }, (_, index) => {
    const book = { ...bookOf(sheet), student: `Student ${index + 1}` };
    [book, ...(book.later ?? [])].forEach(answer);
    return mail(index + 1, linkTo(book, sheet), sheet);
  }).join("");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(mailbox(process.argv[2], Number(process.argv[3])));
