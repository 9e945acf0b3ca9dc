// Proving it yourself, the opponent, the labelling algorithm and exercises.

import assert from "node:assert/strict";
import { test } from "node:test";
import { edges } from "./harness/graph.mjs";
import {
  choose, click, clipboard, door, download, editor, expectCount, expectText, formulaRows, load, open, openTab, paste,
  press, reload, saved, selectedStep, share, steps, textOf, verdict,
} from "./harness/index.mjs";

const sentence = (page) => page.locator(".sentence");

/** Applies a rule that should add one step. */
async function apply(page, rule, successor) {
  const before = await steps(page).count();
  await press(page, `Rule ${rule}`);
  if (successor) await press(page, `Successor ${successor}`);
  await expectCount(steps(page), before + 1);
}

test("a proof with a wrong turn is corrected, survives a reload, a link and an edit, and is finished", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  await openTab(page, "Prove it");
  await expectText(page.getByRole("status"), /Hidden/);
  await press(page, "Prove that it holds");
  await expectCount(steps(page), 1);
  await apply(page, "EF2");
  await apply(page, "EF2", "shut");
  await press(page, "Rule EF2");
  await expectText(sentence(page), /EF₂ needs shut ∉ U, but U is \[shut, ajar\]/);
  await press(page, "Still provable?");
  await expectText(sentence(page), /the formula is true there.*The wrong turn was EF2 with the successor shut/);
  await expectText(page.locator(".flagged"), /^ajar/);
  await press(page, "Take back");
  await expectCount(steps(page), 2);

  await openTab(page, "Proof");
  await page.getByText("This would give away").waitFor();
  assert.equal(await formulaRows(page).getByRole("img", { name: "Holds" }).count(), 0);
  await openTab(page, "Prove it");
  await reload(page);
  await expectCount(steps(page), 2);

  const other = await open(t, { url: await share(page) });
  await expectText(selectedStep(other), /^ajar ⊢\[shut\] EF light, open/);
  await paste(editor(other, "Model"), (await textOf(editor(other, "Model"))).replace("[shut, [ajar]]", "[shut, [shut, ajar]]"));
  await press(other, "Hint");
  await expectText(sentence(other), /Try EF2 with the successor wide/);
  await apply(other, "EF2", "wide");
  await verdict(other, "pending");
  await press(other, "Finish branch");
  await other.getByText("Proved: the kernel accepts every step").waitFor();
  await verdict(other, "holds");
  assert.equal(JSON.parse((await saved(other, "Your proof as JSON")).text).proof.premises[0].premises[0].state, "wide");
});

test("an attempt at a false formula is lost to the opponent", async (t) => {
  const page = await open(t);
  await load(page, door("af(light)"), "fails");
  await openTab(page, "Why not?");
  await page.getByText("Try to prove it anyway").waitFor();
  await apply(page, "AF2");
  await press(page, "Rule AF2");
  await expectText(sentence(page), /picks shut.*The attempt ends here.*come back to shut without proving light/);
  await press(page, "Take back");
  await expectCount(steps(page), 2);
  await apply(page, "AF1");
  await expectText(sentence(page), /light is not among the labels of ajar/);
});

test("the labelling algorithm is stepped round by round, and its table saved", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  await openTab(page, "Labelling");
  await page.getByText("Step 1 of 5").waitFor();
  await press(page, "Step forward");
  await press(page, "Step forward");
  await expectText(page.getByRole("group", { name: "Reasons" }), /ajar enters: its successor wide is in Z0/);
  assert.deepEqual(await page.locator("td.current").allTextContents(), ["–", "✓ enters", "✓"]);
  const table = await download(page, () => press(page, "Save the table as Markdown"));
  assert.match(table.text, /\| shut \| – \| ✓ \|/);
});

test("an exercise goes from the teacher to a student, and the answers come back", async (t) => {
  const teacher = await open(t);
  await load(teacher, `${door("af(light)")}ex(light).\nex(neg(light)).`, "fails");
  await press(teacher, "Teach…");
  await teacher.getByLabel("Title").fill("Doors");
  await teacher.getByRole("dialog").getByRole("combobox").nth(1).selectOption("Mark the states");
  await teacher.getByRole("dialog").getByRole("combobox").nth(2).selectOption("Prove or refute");
  await press(teacher, "Copy exercise link");
  await teacher.getByText("Link copied").waitFor();

  const student = await open(t, { url: await clipboard(teacher) });
  const feedback = student.locator(".feedback");
  await student.getByText("practice, not a secure exam").waitFor();
  await press(student, "It holds");
  await expectText(feedback, /No: it fails at shut. The path can circle shut → ajar for ever without light/);
  await edges(student, ".cycle", ["shut>ajar", "ajar>shut"]);
  await press(student, "It fails");
  await press(student, "Next task");

  const marks = student.getByRole("group", { name: "Your marks" });
  await press(marks, "ajar");
  await press(marks, "wide");
  await press(student, "Check my answer");
  await expectText(feedback, /wide is marked, but does not satisfy it/);
  await verdict(student, "pending");
  await click(marks.getByRole("button", { name: "wide" }));
  await press(student, "Check my answer");
  await press(student, "Next task");

  await press(student, "Refute it");
  await press(student, "Check my answer");
  await expectText(feedback, /The wrong turn was choosing to refute the formula: it is true/);
  await press(student, "Start over");
  await press(student, "Prove that it holds");
  await expectCount(steps(student), 1);
  await apply(student, "EX");
  await press(student, "Rule ¬p");
  await expectText(feedback, /Right/);

  const back = await open(t, { url: await share(student) });
  await expectCount(formulaRows(back).getByRole("img", { name: "Solved" }), 3);
});

test("the course leads from one exercise to the next", async (t) => {
  const page = await open(t);
  await choose(page, "Course", "1. Literals");
  await expectCount(formulaRows(page).getByRole("img", { name: "To do" }), 4);
  await press(page, "Next exercise");
  await page.getByRole("heading", { name: "2. And, or" }).waitFor();
  await expectCount(editor(page, "Formula"), 0);
});
