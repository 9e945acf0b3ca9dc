// Proving it yourself, the opponent, the labelling algorithm and exercises.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button, choose, clipboard, door, download, editor, eventually, expectCount, expectText, formulaRows, load, open, paste, saved,
  selectedStep, share, steps, tab, textOf, verdict,
} from "./harness/index.mjs";

const sentence = (page) => page.locator(".sentence");

/** Applies a rule that should add one step. */
async function apply(page, rule, successor) {
  const before = await steps(page).count();
  await button(page, `Rule ${rule}`).click();
  if (successor) await button(page, `Successor ${successor}`).click();
  await expectCount(steps(page), before + 1);
}

test("a proof with a wrong turn is mended, survives a reload, a link and an edit, and is finished", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  await tab(page, "Prove it").click();
  await expectText(page.getByRole("status"), /Hidden/);
  await button(page, "Prove that it holds").click();
  await expectCount(steps(page), 1);
  await apply(page, "EF2");
  await apply(page, "EF2", "shut");
  await button(page, "Rule EF2").click();
  await expectText(sentence(page), /EF₂ needs shut ∉ U, but U is \[shut, ajar\]/);
  await button(page, "Still provable?").click();
  await expectText(sentence(page), /the formula is true there.*The wrong turn was EF2 with the successor shut/);
  await expectText(page.locator(".flagged"), /^ajar/);
  await button(page, "Take back").click();
  await expectCount(steps(page), 2);

  await tab(page, "Proof").click();
  await page.getByText("This would give away").waitFor();
  assert.equal(await formulaRows(page).getByRole("img", { name: "Holds" }).count(), 0);
  await tab(page, "Prove it").click();
  await page.reload();
  await expectCount(steps(page), 2);

  const other = await open(t, { url: await share(page) });
  await expectText(selectedStep(other), /^ajar ⊢\[shut\] EF light, open/);
  await paste(editor(other, "Model"), (await textOf(editor(other, "Model"))).replace("[shut, [ajar]]", "[shut, [shut, ajar]]"));
  await button(other, "Hint").click();
  await expectText(sentence(other), /Try EF2 with the successor wide/);
  await apply(other, "EF2", "wide");
  await verdict(other, "pending");
  await button(other, "Finish branch").click();
  await other.getByText("Proved: the kernel accepts every step").waitFor();
  await verdict(other, "holds");
  assert.equal(JSON.parse((await saved(other, "Your proof as JSON")).text).proof.premises[0].premises[0].state, "wide");
});

test("an attempt at a false formula is lost to the opponent", async (t) => {
  const page = await open(t);
  await load(page, door("af(light)"), "fails");
  await tab(page, "Why not?").click();
  await page.getByText("Try to prove it anyway").waitFor();
  await apply(page, "AF2");
  await button(page, "Rule AF2").click();
  await expectText(sentence(page), /picks shut.*The attempt ends here.*come back to shut without proving light/);
  await button(page, "Take back").click();
  await expectCount(steps(page), 2);
  await apply(page, "AF1");
  await expectText(sentence(page), /light is not among the labels of ajar/);
});

test("the labelling algorithm is stepped round by round, and its table saved", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  await tab(page, "Labelling").click();
  await page.getByText("Step 1 of 5").waitFor();
  await button(page, "Step forward").click();
  await button(page, "Step forward").click();
  await expectText(page.getByRole("group", { name: "Reasons" }), /ajar enters: its successor wide is in Z0/);
  assert.deepEqual(await page.locator("td.current").allTextContents(), ["–", "✓ enters", "✓"]);
  const table = await download(page, () => button(page, "Save the table as Markdown").click());
  assert.match(table.text, /\| shut \| – \| ✓ \|/);
});

test("an exercise goes from the teacher to a student, and the answers come back", async (t) => {
  const teacher = await open(t);
  await load(teacher, `${door("af(light)")}ex(light).\nex(neg(light)).`, "fails");
  await button(teacher, "Teach…").click();
  await teacher.getByLabel("Title").fill("Doors");
  await teacher.getByRole("dialog").getByRole("combobox").nth(1).selectOption("Mark the states");
  await teacher.getByRole("dialog").getByRole("combobox").nth(2).selectOption("Prove or refute");
  await button(teacher, "Copy exercise link").click();
  await teacher.getByText("Link copied").waitFor();

  const student = await open(t, { url: await clipboard(teacher) });
  const feedback = student.locator(".feedback");
  await student.getByText("practice, not a secure exam").waitFor();
  await button(student, "It holds").click();
  await expectText(feedback, /No: it fails at shut. Follow the path \(shut → ajar\)/);
  await button(student, "It fails").click();
  await button(student, "Next task").click();

  const marks = student.getByRole("group", { name: "Your marks" });
  await button(marks, "ajar").click();
  await button(marks, "wide").click();
  await button(student, "Check my answer").click();
  await expectText(feedback, /wide is marked, but does not satisfy it/);
  await verdict(student, "pending");
  await marks.getByRole("button", { name: "wide" }).click();
  await button(student, "Check my answer").click();
  await button(student, "Next task").click();

  await button(student, "Refute it").click();
  await button(student, "Check my answer").click();
  await expectText(feedback, /the formula is true, so it has to be proved instead/);
  await button(student, "Start over").click();
  await button(student, "Prove that it holds").click();
  await expectCount(steps(student), 1);
  await apply(student, "EX");
  await button(student, "Rule ¬p").click();
  await expectText(feedback, /Right/);

  const back = await open(t, { url: await share(student) });
  await expectCount(formulaRows(back).getByRole("img", { name: "Solved" }), 3);
});

test("the course leads from one exercise to the next", async (t) => {
  const page = await open(t);
  await choose(page, "Course", "1. Literals");
  await expectCount(formulaRows(page).getByRole("img", { name: "To do" }), 4);
  await button(page, "Next exercise").click();
  await page.getByRole("heading", { name: "2. And, or" }).waitFor();
  await eventually(async () => assert.equal(await editor(page, "Formula").count(), 0));
});
