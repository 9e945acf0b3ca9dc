// Mistakes are explained in place, and repaired with a click.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import {
  cases, click, completion, door, dropFile, editor, expectCount, expectSettled, expectText, formulaRows, load,
  needsCases, open, paste, press, pressKeys, saved, textOf, type, verdict,
} from "./harness/index.mjs";

const problems = (page) => page.locator(".problem");

test("a mistake in the model is underlined, and its repair can be undone", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)").replace("shut, wide]", "shut, wdie]"), "error");
  await expectText(problems(page), /Error line 1, column 32 .*wdie/);
  await expectText(editor(page, "Model").locator("[class*=error]"), /^wdie$/);
  await click(problems(page).getByRole("button", { name: /wide/ }));
  await verdict(page, "holds");
  await pressKeys(page, "ControlOrMeta+z");
  await verdict(page, "error");
});

test("a mistake in the formula or the start state is repaired, and a dead end gets a self-loop", async (t) => {
  const page = await open(t);
  await load(page, door("ef(lihgt)").replace("\nshut.", "\nshu."), "error");
  await click(problems(page).getByRole("button", { name: /shut/ }));
  await verdict(page, "fails");
  await click(problems(page).getByRole("button", { name: /light/ }));
  await verdict(page, "holds");

  await load(page, door("EF EG light").replace("[wide, [ajar]]", "[wide, []]"), "fails");
  await click(problems(page).getByRole("button", { name: /self-loop/ }));
  await verdict(page, "holds");
});

test("prose after the formula gets a warning, and can be made a comment", async (t) => {
  const page = await open(t);
  await load(page, `${door("ef(light)")}this one works (I think\n`, "holds");
  await expectText(problems(page), /line 5, column 1 This text is not a formula/);
  await click(problems(page).getByRole("button", { name: "Make it a comment" }));
  await expectCount(problems(page), 0);
  assert.match((await saved(page, "Lab file, as written")).text, /\n% this one works \(I think\n$/);
});

test("the editors complete states, atoms and operators", async (t) => {
  const page = await open(t);
  await load(page, door("light"), "fails");
  await type(editor(page, "Formula"), "a");
  await completion(page, /^ag/).waitFor();
  await type(editor(page, "Formula"), "EF li");
  await click(completion(page, /^light/));
  await verdict(page, "holds");
  await type(editor(page, "Model"), "[[aj");
  await click(completion(page, /^ajar/));
  assert.equal(await textOf(editor(page, "Model")), "[[ajar");
});

test("input past a limit is refused, and input below it works", async (t) => {
  const page = await open(t);
  await load(page, door("light"), "fails");
  for (const character of "(!") {
    await paste(editor(page, "Formula"), `${character.repeat(1_000_000)}light`);
    await verdict(page, "error");
    await expectCount(problems(page), 1);
    await paste(editor(page, "Formula"), `${"ef(".repeat(200)}light${")".repeat(200)}`);
    await verdict(page, "holds");
  }
  await paste(editor(page, "Formula"), Array.from({ length: 10_000 }, (_, i) => `a${i}`).join(" & "));
  await verdict(page, "fails");
  await press(page, "Fold all");
  await click(page.getByRole("treeitem"));
  await expectCount(page.getByRole("treeitem"), 2);
});

test("the page reads each of the students' forms as expected", needsCases, async (t) => {
  const page = await open(t);
  const rows = fs.readFileSync(path.join(cases, "forms/expected.tsv"), "utf8").trim().split("\n").slice(1);
  for (const [file, result, diagnostic, , mentions] of rows.map((row) => row.split("\t"))) {
    await dropFile(page.locator("main"), file, fs.readFileSync(path.join(cases, "forms", file)));
    const words = result.split(",").map((one) => ({ holds: "Holds", fails: "Fails", error: "No verdict" })[one]);
    await expectSettled(page, async () => {
      assert.deepEqual(await formulaRows(page).getByRole("img").evaluateAll((all) => all.map((sign) => sign.title)), words, file);
      const told = await page.locator(diagnostic === "-" ? ".problem, .aside" : `.problem.${diagnostic}`).allTextContents();
      // Without a formula, the page just loads the model.
      if (diagnostic === "-" || ["no-formula.txt", "empty.txt"].includes(file)) assert.deepEqual(told, [], file);
      else assert(told.some((text) => mentions === "-" || text.includes(mentions)), `${file}: ${told}`);
    });
  }
});
