// What a newcomer meets first: examples, captions, the way to the course, and a task on a phone.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  PHONE, button, choose, click, door, editor, expectCount, expectText, formulaRows, idle, load, open, paste, press, reload, saved,
  screenshot, verdict,
} from "./harness/index.mjs";

const drafts = (page) => page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("unfold.draft.")));

test("the tables have headings that are not part of the text, and the course is one click away", async (t) => {
  const page = await open(t);
  assert.equal(await page.locator(".table-heading").count(), 0);
  await choose(page, "Examples", "A server");
  const headed = (all) => all.map((heading) => `${getComputedStyle(heading, "::before").content} ${heading.nextElementSibling.textContent}`);
  assert.match((await page.locator(".table-heading").evaluateAll(headed)).join(), /^"Successors.* \[\[waiting, \[serving.*"Labels.* \[\[waiting, \[idle\]/);
  assert.doesNotMatch((await saved(page, "Lab file, as written")).text, /Successors/);
  await press(page, "Start the course");
  await page.getByRole("heading", { name: "1. Literals" }).waitFor();
});

test("the first screen has at most 45 controls, and more appear as they apply", async (t) => {
  const page = await open(t);
  await verdict(page, "holds");
  await idle(page);
  const controls = page.locator("button, select, input, a[href], [role=textbox]").filter({ visible: true });
  const count = await controls.count();
  assert(count > 30 && count <= 45, `${count} controls`);
  await expectCount(button(page, "Undo"), 0);
  await press(page, "Add state");
  await expectCount(button(page, "Undo"), 1);
  await expectCount(button(page, "Fit the graph"), 0);
  await press(page, "Zoom the graph in");
  await expectCount(button(page, "Fit the graph"), 1);
});

test("browsing makes no draft, and Back returns to the work that an example replaced", async (t) => {
  const page = await open(t);
  await choose(page, "Examples", "A server");
  await click(formulaRows(page).nth(1));
  await press(page, "Unfold all");
  await reload(page);
  assert.deepEqual(await drafts(page), []);

  await load(page, door("af(light)"), "fails");
  await choose(page, "Examples", "A phone");
  await page.goBack();
  await expectText(editor(page, "Formula"), /^af\(light\)$/);
  await page.goForward();
  await expectText(editor(page, "Model"), /A phone/);
  assert.equal((await drafts(page)).length, 1);
  await choose(page, "Open", "Earlier work…");
  await expectText(page.getByRole("dialog"), /shut, ajar/);
  assert.doesNotMatch(await page.getByRole("dialog").textContent(), /\[\[/);
});

test("a caption goes with its formula, and can be kept or written anew", async (t) => {
  const page = await open(t);
  const shown = page.locator(".caption").getByText("Coffee can be had.");
  await shown.first().waitFor();
  await paste(editor(page, "Formula"), "AG coffee");
  await expectCount(shown, 0);
  await press(page, "Keep the old one");
  await shown.first().waitFor();
  await page.getByRole("textbox", { name: "Caption" }).fill("Nothing but <coffee>.");
  await expectText(page.locator(".claim .caption"), /^Nothing but <coffee>\.$/);
  assert.match((await saved(page, "File in arrows, as written")).text, /% Nothing but <coffee>\.\ncheck AG coffee\n/);
});

test("on a phone a task's question, formula and graph stay in view, and its targets are 44 px", async (t) => {
  const page = await open(t, { viewport: PHONE, hasTouch: true });
  const isInView = (element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && bottom > top;
  };
  const small = (all) =>
    all
      .filter((target) => target.checkVisibility())
      .map((target) => [target.ariaLabel ?? target.textContent, target.getBoundingClientRect()])
      .filter(([, { width, height }]) => Math.min(width, height) < 43.5)
      .map(([name, { width, height }]) => `${name}: ${width} × ${height}`);
  await choose(page, "Course", "4. Possibly: EF");
  await press(page.getByRole("group", { name: "Your marks" }), "lost");
  await press(page, "Check my answer");
  await verdict(page, "pending");
  await idle(page);
  await screenshot(page, "phone task");
  for (const part of [".task > p:first-child", ".echo", ".canvas-paper", ".feedback"]) assert(await page.locator(part).evaluate(isInView), part);
  assert.deepEqual(await page.locator("button, select, [role=tab]").evaluateAll(small), []);
});
