// The tabs about a formula alone beside an SMV model, and the task to give a counterexample.

import assert from "node:assert/strict";
import { test } from "node:test";
import { state } from "./harness/graph.mjs";
import {
  assertAccessible, click, dropFile, editor, expectCount, expectText, load, open, openTab, press, pressKeys, reload,
  textOf, type, verdict,
} from "./harness/index.mjs";

const LIFT = `MODULE main
IVAR call : boolean;
VAR floor : 0..2; door : {shut, wide};
ASSIGN
  init(floor) := 0;
  next(floor) := call & door = shut ? (floor + 1) mod 3 : floor;
  init(door) := shut;
  next(door) := floor = 1 & !call ? {shut, wide} : shut;
`;

const finding = (page) => page.locator(".finding");
const step = (page, name) => click(page.getByRole("list", { name: "Next step" }).getByRole("button", { name }));
const path = (page) => page.getByRole("list", { name: "Your path" }).getByRole("listitem");

async function exercise(t, file) {
  const page = await open(t);
  await dropFile(page.locator("main"), "sheet.txt", file);
  return page;
}

test("words, equivalence and past elimination know the types of an SMV model", async (t) => {
  const page = await open(t);
  await load(page, `${LIFT}LTLSPEC G (floor = 2 -> O floor = 1)`, "holds");
  await openTab(page, "Word");
  await expectText(page.getByRole("note"), /declared types/);
  await type(editor(page, "Word"), "{floor = 1, floor > 1} ({})^w");
  await expectText(page.getByRole("list", { name: "Problems" }), /This letter is impossible/);
  await type(editor(page, "Word"), "{floor = 1} ({floor > 1})^w");
  await expectText(finding(page), /satisfies/);
  await click(page.getByRole("row", { name: /^floor = 2 (true|false)/ }).getByRole("gridcell").first());
  await expectText(finding(page), /violates/);
  assert.equal(await textOf(editor(page, "Word")), "{floor = 2} ({floor = 2})^w");
  await assertAccessible(page);

  await openTab(page, "Without past");
  await expectText(page.getByRole("group", { name: "As it is typed" }), /^In SMV: [^W]*$/);
  await press(page, "Compare it with the formula");
  await expectText(finding(page), /Initially equivalent, but/);
});

test("a formula is written for an SMV model, and judged with values", async (t) => {
  const page = await exercise(t, `${LIFT}\n-- Write: The door is never wide at the top.\nINVARSPEC floor = 2 -> door != wide`);
  await type(editor(page, "Formula"), "AG door = shut");
  await press(page, "Check my answer");
  await expectText(page.locator(".feedback"), /Too strong/);
  await expectText(page.locator(".example-drawing"), /door=wide/);
  await type(editor(page, "Formula"), "G (floor < 2 | door = shut)");
  await press(page, "Check my answer");
  await expectText(page.locator(".feedback"), /Right/);
});

test("a counterexample is built step by step, undone and kept, and opens the other tabs once it is right", async (t) => {
  const page = await exercise(t, `${LIFT}\n-- Refute:\nSPEC AF floor = 2`);
  await step(page, /^floor = 1/);
  await step(page, /^floor = 2/);
  await press(page, "Check my answer");
  await expectText(page.locator(".feedback"), /Step 2 \(floor = 2\) goes wrong/);
  await expectText(path(page).nth(2), /look again/);
  assert.deepEqual(await page.getByRole("tab").allTextContents(), ["Task", "Graph"]);
  await verdict(page, "pending");
  await assertAccessible(page);

  await press(page, "Go back to step 0");
  await pressKeys(page, "Control+z");
  await press(page, "Take back the last step");
  await step(page, /^door = wide/);
  await step(page, /^door = shut/);
  await press(page, "Loop back to step 1");
  await reload(page);
  await expectCount(path(page), 4);
  await press(page, "Check my answer");
  await expectText(page.locator(".feedback"), /Right: this lasso/);
  await verdict(page, "fails");
});

test("in a model of arrows, the steps of a counterexample are picked on the graph", async (t) => {
  const page = await exercise(t, "a -> a, b\nb -> c\nc -> a\n% Refute:\ncheck G !c");
  await click(state(page, "b"));
  await click(state(page, "c"));
  await press(page, "Check my answer");
  await expectText(page.locator(".feedback"), /Right: after step 2/);
});
