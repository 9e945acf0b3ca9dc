// The JavaScript API as it is built into dist/api, and its page in docs/.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { cases, dist, door, needsCases, profile, root, site } from "./harness/index.mjs";

const manual = fs.readFileSync(path.join(root, "docs/javascript-api.md"), "utf8");
const examples = Array.from(manual.matchAll(/```js\n(.*?)```\s*```text\n(.*?)```/gs), ([, code, output]) => ({ code, output }));

/** A page beside the site that has nothing of Unfold's but the API. */
async function coursePage(t) {
  const page = await (await profile(t)).newPage();
  await page.route(`${site}course.html`, (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html>" }));
  await page.goto(`${site}course.html`);
  const unfold = await page.evaluateHandle(async (url) => {
    const module = await import(url);
    await module.default();
    return module;
  }, `${site}api/unfold.js`);
  return { page, unfold };
}

function typeErrors(t, sources) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "unfold-types-"));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.join(folder, "api"));
  fs.copyFileSync(path.join(dist, "api/unfold.d.ts"), path.join(folder, "api/unfold.d.ts"));
  const files = sources.map((_, index) => path.join(folder, `${index}.ts`));
  files.forEach((file, index) => fs.writeFileSync(file, sources[index]));
  const options = { strict: true, target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, types: [], skipDefaultLibCheck: true };
  return ts.getPreEmitDiagnostics(ts.createProgram(files, options)).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
}

test("every example in the manual prints what the manual says", async (t) => {
  assert.equal(examples.length, manual.split("```js\n").length - 1);
  const { page } = await coursePage(t);
  for (const { code, output } of examples) {
    const printed = page.evaluate(
      (code) =>
        new Promise((resolve) => {
          const lines = [];
          console.log = (line) => lines.push(`${line}\n`);
          globalThis.done = globalThis.onerror = () => resolve(lines.join(""));
          document.head.append(Object.assign(document.createElement("script"), { type: "module", text: `${code}; done();` }));
        }),
      code,
    );
    assert.equal(await printed, output);
  }
});

test("the declared types fit the examples and what the functions return", async (t) => {
  const { unfold } = await coursePage(t);
  const returned = await unfold.evaluate(
    (unfold, file) => [
      ["Report", unfold.check(file, { formulas: ["G light", "G(dark -> light)"] })],
      ["Report", unfold.check(file, { formulas: ["A (F G light | E X light)", "eff(light)"] })],
      ["Report", unfold.check(file, { formulas: ["A (F G light | E X light)"] })],
      ["Report", unfold.check("MODULE main IVAR go : boolean; VAR on : boolean; ASSIGN next(on) := go; LTLSPEC G on")],
      ["Conversion", unfold.convert(file, "arrows")],
      ["ShortProof", unfold.shortProof(file)],
      ["Verification", unfold.verify(file, unfold.shortProof(file))],
      ["Verification", unfold.verify(file, unfold.shortProof(file, { state: "wide" }))],
      ["Evaluation", unfold.evaluate("G p", "({p})^w")],
      ["Equivalence", unfold.equivalent("p", "q")],
      ["Equivalence", unfold.equivalent("p", "p")],
      ["Equivalence", unfold.equivalent("EF p", "AF p")],
      ["Satisfiability", unfold.satisfiability("EF p")],
      ["Satisfiability", unfold.satisfiability("p")],
      ["Elimination", unfold.eliminatePast("G(p -> Y q)")],
    ],
    door("light"),
  );
  const claims = returned.map(([type, value]) => `(${JSON.stringify(value)}) satisfies import("./api/unfold.js").${type};`);
  assert.deepEqual(typeErrors(t, [...examples.map(({ code }) => code), claims.join("\n")]), []);
});

test("a program written against the first release still type-checks and runs", async (t) => {
  const source = fs.readFileSync(path.join(root, "tests/frozen/first-release.ts"), "utf8");
  assert.deepEqual(typeErrors(t, [source]), []);
  const { page } = await coursePage(t);
  const body = ts.transpile(source, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve });
  await page.route(`${site}program.js`, (route) => route.fulfill({ contentType: "text/javascript", body }));
  const parts = await page.evaluate(async (url) => (await import(url)).run(), `${site}program.js`);
  assert.deepEqual(parts, ["checkAndProve", "useOptions", "askWithoutAModel", "catchErrors"]);
});

test("the course's 730 files get their verdicts from the wasm build", needsCases, async (t) => {
  const folder = path.join(cases, "kth-lab3");
  const names = fs.readdirSync(folder).filter((name) => /^(in)?valid.*\.txt$/.test(name));
  assert.equal(names.length, 730);
  const { unfold } = await coursePage(t);
  const verdicts = await unfold.evaluate(
    ({ check }, files) => files.map((file) => check(Uint8Array.from(file, (byte) => byte.charCodeAt(0))).results[0]?.holds),
    names.map((name) => fs.readFileSync(path.join(folder, name), "latin1")),
  );
  assert.deepEqual(names.filter((name, index) => verdicts[index] !== name.startsWith("valid")), []);
});

test("the browser's normaliser makes both spellings of a letter one name", async (t) => {
  const { unfold } = await coursePage(t);
  const verdicts = await unfold.evaluate(
    ({ check }, letters) => letters.map((letter) => check(`a -> a\na: '${letter}'`, { formulas: [`'${letter.normalize("NFD")}'`] }).results[0].holds),
    ["é", "й", "が", "한"],
  );
  assert.deepEqual(verdicts, [true, true, true, true]);
});
