// The questions that exams ask: equivalence of CTL, CTL*, writing a formula and building a model; and
// a teacher's sheet on its way to a class and back.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible, button, choose, click, clipboard, download, editor, expectCount, expectText, formulaRows, load,
  open, openTab, paste, press, pressKeys, reload, share, textOf, verdict,
} from "./harness/index.mjs";
import { bookOf, linkTo } from "./harness/links.mjs";

const SERVER = "idle -> idle, asked\nasked -> idle, down\ndown -> down\nasked: request\nidle: grant\n";

async function copied(page, name) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await press(page, name);
  await page.waitForFunction(async () => (await navigator.clipboard.readText()) !== "");
  await page.getByText("Link copied").waitFor();
  return clipboard(page);
}

async function write(page, formula) {
  await paste(editor(page, "Formula"), formula);
  await press(page, "Check my answer");
}

test("two CTL formulas are told apart by a model, which opens in the editor", async (t) => {
  const page = await open(t);
  await load(page, `${SERVER}check EF p & EF q`);
  await openTab(page, "Equivalence");
  await paste(editor(page, "Compare with"), "!AG !q & !AG !p");
  await expectText(page.locator(".finding"), /Equivalent\./);
  await paste(editor(page, "Compare with"), "EF (p & q)");
  await expectText(page.locator(".finding"), /Not equivalent\. The second implies the first/);
  await expectText(page.locator(".example-text"), /Holds EF p ∧ EF q.*Fails EF \(p ∧ q\).*2 states/);
  await assertAccessible(page);
  await openTab(page, "Satisfiability");
  await press(page, "Violating model");
  await expectText(page.locator(".example-text"), /Fails EF p ∧ EF q/);

  await openTab(page, "Equivalence");
  await press(page, "Open in the editor");
  await verdict(page, "holds");
  await click(formulaRows(page).nth(1));
  await verdict(page, "fails");
  await page.goBack();
  await expectText(editor(page, "Compare with"), /EF \(p & q\)/);
});

test("a forgotten quantifier is CTL*, which is explained from the outside in and can be repaired", async (t) => {
  const page = await open(t);
  await load(page, `${SERVER}check AG E G F grant`, "fails");
  await expectText(page.locator("[data-verdict]"), /Fails in CTL\*/);
  await click(page.getByRole("button", { name: /Why down ⊭ E G F grant/ }));
  await expectText(page.locator(".finding"), /No path from down satisfies it/);
  await assertAccessible(page);
  await click(page.getByRole("group", { name: "Quantifiers" }).getByRole("button").first());
  await expectText(page.locator(".finding"), /counterexample/);

  await paste(editor(page, "Formula"), "AG (request -> F grant)");
  await button(page, "Change to AF").waitFor();
  await press(page, "Change to EF");
  assert.equal(await textOf(editor(page, "Formula")), "AG (request -> EF grant)");
  await verdict(page, "holds");
});

test("a sheet of several models goes out, and the class is marked", async (t) => {
  const teacher = await open(t);
  await load(teacher, `${SERVER}check AG (request -> AF grant)\ncheck AG EF grant`);
  await press(teacher, "Teach…");
  const dialog = teacher.getByRole("dialog");
  await dialog.getByRole("combobox").nth(0).selectOption("Write the formula");
  await dialog.getByRole("combobox").nth(1).selectOption("Build the model: it must hold");
  await dialog.getByLabel("Most changes").fill("1");
  await press(teacher, "Copy exercise link");
  await expectText(dialog.getByRole("alert"), /needs its sentence/);
  await dialog.getByLabel("The sentence for").fill("Every request is granted.");
  await dialog.getByLabel("The sentence for").blur();
  await dialog.getByLabel("Add a model").selectOption({ label: "F G p against AF AG p" });
  await expectCount(dialog.getByRole("list", { name: "Models in the link" }).getByRole("listitem"), 2);
  await assertAccessible(teacher);
  const sheet = await copied(teacher, "Copy exercise link");

  const student = await open(t, { url: sheet });
  const feedback = student.locator(".feedback");
  await write(student, "AG (request -> EF grant)");
  await expectText(student.locator(".workspace"), /Too weak.*accepts this system.*without grant/);
  assert.doesNotMatch(await student.locator("body").textContent(), /AF grant/);
  await assertAccessible(student);
  await student.getByLabel("Your name").fill("=Åsa");
  const weak = await share(student);
  await write(student, "!EF (request & EG !grant)");
  await press(student, "Next task");
  await paste(editor(student, "Model"), SERVER.replace("down -> down", "down -> idle"));
  await expectText(feedback, /2 changes/);
  await paste(editor(student, "Model"), SERVER.replace("down -> down", "down -> down, idle"));
  await press(student, "Next task");
  await press(student, "It holds");
  await press(student, "Next task");
  await press(student, "It fails");
  await expectText(feedback, /The exercise is complete/);
  await student.getByLabel("Your name").fill("Bo");
  const right = await share(student);

  const forged = { ...bookOf(weak), student: "Eve" };
  forged.posed.source = forged.posed.source.replace(forged.formulas[0].solution, forged.formulas[0].text);
  await press(teacher, "Mark a class…");
  await teacher.getByLabel("The answers").fill(`${weak}\nHi! ${right}.\n${linkTo(forged, weak)}\n${right.slice(0, -30)}`);
  const rows = teacher.getByRole("group", { name: "Marks" }).locator("tbody tr");
  await expectCount(rows, 4);
  await expectText(rows.nth(2), /Evewrong.*Task 1 was changed/);
  await expectText(rows.nth(3), /damaged/);
  await expectText(teacher.locator(".task-summaries"), /Wrong, 2 times: AG \(request -> EF grant\)/);
  await assertAccessible(teacher);
  const { text } = await download(teacher, () => press(teacher, "Save as CSV"));
  assert.match(text, /\n'=Åsa,wrong,unanswered,unanswered,unanswered,0,.*\r\nBo,right,right,right,right,4,/);
});

test("the clicker walks from one model of a lecture to the next", async (t) => {
  const page = await open(t);
  await load(page, "a -> a\ncheck a");
  await press(page, "Teach…");
  await page.getByLabel("Add a model").selectOption({ label: "A traffic light" });
  await press(page, "Move model 2 up");
  await press(page, "2. States a");
  const room = await open(t, { url: await copied(page, "Copy lecture link") });
  await room.getByText("Model 2 of 2").waitFor();
  await pressKeys(room, "PageUp");
  await room.getByRole("heading", { name: "A traffic light" }).waitFor();
  await room.getByText("Formula 4 of 4").waitFor();
});

test("a copy of a model has what was typed since the dialog opened", async (t) => {
  const page = await open(t);
  await load(page, "a -> a\ncheck a");
  await press(page, "Teach…");
  await page.getByLabel("Title", { exact: true }).fill("Loops");
  await page.getByLabel("Title", { exact: true }).blur();
  await page.getByLabel("Add a model").selectOption({ label: "A copy of this model" });
  await expectText(page.getByRole("list", { name: "Models in the link" }), /1\. Loops.*2\. Loops/);
});

test("the course remembers answers, and shows how far each exercise has come", async (t) => {
  const page = await open(t);
  await choose(page, "Course", "12. Writing CTL");
  await write(page, "!EF error");
  await expectText(page.locator(".standing"), /1 of 4 solved/);
  await press(page, "Next exercise");
  await paste(editor(page, "Model"), "a -> b\nb -> c, d\nc -> a\nd -> a\na: idle\nb: paid\nc: ticket");
  await expectText(page.locator(".standing"), /Complete/);
  await press(page, "New");
  await reload(page);

  await press(page, "Course");
  await expectText(button(page, "12. Writing CTL"), /1 of 4/);
  await expectText(button(page, "13. Building a model"), /complete/);
  await press(page, "12. Writing CTL");
  assert.equal(await textOf(editor(page, "Formula")), "!EF error");
  await press(page, "Start again");
  assert.equal(await textOf(editor(page, "Formula")), "");
});
