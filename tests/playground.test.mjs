// The main job: type, see the verdict, unfold the proof, share it.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  choose, click, door, dropFile, editor, expectCount, expectSettled, expectText, formulaRows, load, open, press, saved,
  selectedStep, share, steps, textOf, type, verdict,
} from "./harness/index.mjs";

function complete(count) {
  const states = Array.from({ length: count }, (_, i) => `s${i}`);
  const table = (row) => `[${states.map((state) => `[${state}, [${row}]]`).join(",\n")}].\n`;
  return table(states.join(", ")) + table("p");
}

test("a typed model gets a verdict, and its unfolded proof opens from a link in a fresh profile", async (t) => {
  const page = await open(t);
  await verdict(page, "holds");
  await expectCount(steps(page), 4);

  await press(page, "New");
  await type(editor(page, "Model"), "[[a,[b]],[b,[a]]].[[a,[]],[b,[q]]].");
  await type(editor(page, "Formula"), "AG q");
  await verdict(page, "fails");
  await expectText(page.getByRole("tabpanel"), /Refutation.*EF ¬q/);
  await type(editor(page, "Formula"), "ef(q)");
  await verdict(page, "holds");
  await expectText(page.locator(".echo"), /a ⊨ EF q/);

  await expectCount(steps(page), 3);
  await press(page, "Fold all");
  await expectText(steps(page), /^a ⊢ EF q$/);
  assert.equal(await steps(page).getAttribute("aria-expanded"), "false");
  await click(steps(page));
  await expectCount(steps(page), 2);
  await expectText(page.locator(".sentence"), /q does not hold at a, so follow the edge to b/);

  const other = await open(t, { url: await share(page) });
  await verdict(other, "holds");
  await expectCount(steps(other), 2);
  assert.deepEqual(await steps(other).allTextContents(), ["a ⊢ EF q by EF2 a ∉ U", "b ⊢[a] EF q"]);
  assert.equal(await textOf(editor(other, "Model")), "[[a,[b]],[b,[a]]].[[a,[]],[b,[q]]].\n\na.\n\nef(q).");
});

test("the proof is unfolded by keyboard, by steps and all at once", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  await press(page, "Fold all");
  await expectCount(steps(page), 1);
  await steps(page).focus();
  for (const key of ["ArrowRight", "ArrowRight", "Enter", "ArrowDown"]) await page.keyboard.press(key);
  await expectText(selectedStep(page), /^wide ⊢\[shut, ajar\] EF light$/);
  await expectSettled(page, async () => assert.equal(await page.locator(":focus").getAttribute("aria-selected"), "true"));
  for (const key of ["Home", "ArrowLeft"]) await page.keyboard.press(key);
  await expectCount(steps(page), 1);

  await press(page, "Step forward");
  await press(page, "Step forward");
  await expectCount(steps(page), 3);
  await press(page, "Step back");
  await expectCount(steps(page), 2);
  await click(page.getByRole("button", { name: "Unfold all" }));
  await expectCount(steps(page), 4);

  const tops = () => steps(page).evaluateAll((all) => all.map((step) => step.getBoundingClientRect().top));
  assert((await tops())[1] < (await tops())[0], "a premise stands over its conclusion");
  await press(page, "Outline");
  await expectSettled(page, async () => assert((await tops())[1] > (await tops())[0]));
});

test("a proof of 10^30 steps opens, and the selected step stays in view", async (t) => {
  const page = await open(t);
  await load(page, `${complete(30)}s0. ag(p).`, "holds");
  await click(page.getByRole("button", { name: "Unfold all" }));
  await expectSettled(page, async () => assert((await steps(page).count()) > 200));
  await selectedStep(page).press("End");
  await expectText(selectedStep(page), /^s29/);
  const [step, view] = await Promise.all([selectedStep(page).boundingBox(), page.locator(".tree-viewport").boundingBox()]);
  assert(step.x >= view.x && step.x + step.width <= view.x + view.width);
  assert(step.y >= view.y && step.y + step.height <= view.y + view.height);
});

for (const layout of ["textbook", "outline"]) {
  test(`every step of a large ${layout} that is scrolled to is typeset, and reads as before`, async (t) => {
    const page = await open(t);
    await load(page, `${complete(30)}s0. ag(p).`, "holds");
    if (layout === "outline") await press(page, "Outline");
    await click(page.getByRole("button", { name: "Unfold all" }));
    await expectSettled(page, async () => assert((await steps(page).count()) > 200));
    const texts = await steps(page).allTextContents();
    const plainInView = (viewport) => {
      const view = viewport.getBoundingClientRect();
      const isInView = (box) => box.right > view.left && box.left < view.right && box.bottom > view.top && box.top < view.bottom;
      const shown = [...viewport.querySelectorAll(".step")].filter((step) => isInView(step.getBoundingClientRect()));
      return shown.length > 0 ? shown.filter((step) => !step.querySelector(".judgement")).length : "none in view";
    };
    for (const index of [3, 100, texts.length - 1]) {
      await steps(page).nth(index).evaluate((step) => step.scrollIntoView({ block: "center", inline: "center" }));
      await expectSettled(page, async () => assert.equal(await page.locator(".tree-viewport").evaluate(plainInView), 0));
      assert.deepEqual(await steps(page).allTextContents(), texts);
    }
    assert((await page.locator(".judgement").count()) < texts.length / 2);
  });
}

test("the far end of a huge proof is reached by scrolling and by keys", async (t) => {
  const page = await open(t);
  await load(page, `${complete(30)}s0. ag(p).`, "holds");
  await press(page, "Outline");
  const viewport = page.locator(".tree-viewport");
  for (let press = 0; press < 3; press++) {
    const height = await viewport.evaluate((viewport) => viewport.scrollHeight);
    await click(page.getByRole("button", { name: "Unfold all" }));
    await expectSettled(page, async () => assert((await viewport.evaluate((viewport) => viewport.scrollHeight)) > height));
  }
  const last = page.locator("[aria-level='2'][aria-posinset='31'] .judgement");
  await expectCount(last, 0);
  await viewport.evaluate((viewport) => viewport.scrollTo(0, viewport.scrollHeight));
  await last.waitFor();
  await selectedStep(page).evaluate((step) => step.focus({ preventScroll: true }));
  await page.keyboard.press("End");
  await expectText(page.locator(":focus"), /^s29/);
  await page.keyboard.press("Home");
  await expectText(page.locator(":focus"), /^s0 ⊢ AG p/);
});

test("the start state and the list of formulas each change the verdict", async (t) => {
  const page = await open(t);
  await load(page, door("light"), "fails");
  await page.getByLabel("Start state").selectOption("wide");
  await verdict(page, "holds");
  await press(page, "Add another");
  await page.keyboard.type("AX light");
  await verdict(page, "fails");
  const signs = () => formulaRows(page).getByRole("img").evaluateAll((all) => all.map((sign) => sign.title));
  await expectSettled(page, async () => assert.deepEqual(await signs(), ["Holds", "Fails"]));
  await press(page, "Remove number 2");
  await verdict(page, "holds");
  await press(page, "Put it back");
  await verdict(page, "fails");

  await load(page, "[[x, [x]]]. [[x, [light]]].");
  await type(editor(page, "Formula"), "light");
  await verdict(page, "holds");
  assert.equal(await page.getByLabel("Start state").inputValue(), "x");
});

test("a file that is opened, dropped or typed fills in every field, and is saved with its comments", async (t) => {
  const file = "% Dörr\n[[på, [av]], % edges\n [av, [på]]].\n[[på, []], [av, [p]]].\n\n/* start */ av.\n% First\np. % yes\nax(p).\n% The end\n";
  const page = await open(t);
  await page.locator("input[type=file]").setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${file}`, "utf16le") });
  await expectCount(formulaRows(page), 2);
  await verdict(page, "holds");
  assert.equal(await page.getByLabel("Start state").inputValue(), "av");
  assert.equal((await saved(page, "Lab file, as written")).text, file);

  await dropFile(editor(page, "Model"), "b.txt", door("AG !light"));
  await verdict(page, "fails");
  assert.match((await saved(page, "Lab file for Prolog, to hand in")).text, /ag\(neg\(light\)\)\.\n$/);

  await type(editor(page, "Model"), "[[a,[a]]].[[a,[p]]].a.ag(p).");
  await verdict(page, "holds");
  assert.equal(await textOf(editor(page, "Formula")), "ag(p)");
});

test("every example of the gallery has a formula that holds and one that fails", async (t) => {
  const page = await open(t);
  await press(page, "Examples");
  const titles = (await page.getByRole("group", { name: "Examples" }).getByRole("button").allTextContents()).slice(0, -1);
  await page.keyboard.press("Escape");
  assert(titles.length >= 8);
  for (const title of titles) {
    await choose(page, "Examples", title);
    await expectText(editor(page, "Model"), new RegExp(title.replace(/\W/g, ".")));
    await formulaRows(page).getByRole("img", { name: "Holds" }).first().waitFor();
    await formulaRows(page).getByRole("img", { name: "Fails" }).first().waitFor();
  }
});

test("names stay text in the page and in a saved proof", async (t) => {
  const page = await open(t);
  await load(page, `[['<b>"x"</b>', ['<b>"x"</b>']]]. [['<b>"x"</b>', ['<img src=x>']]]. '<b>"x"</b>'. ex('<img src=x>').`, "holds");
  await press(page, "Fold all");
  await expectText(steps(page), /^'<b>"x"<\/b>' ⊢ EX '<img src=x>'$/);
  assert.equal(await page.locator("img").count(), 0);
  assert.match((await saved(page, "Whole proof as SVG")).text, /&lt;img/);
  assert.equal((await saved(page, "Whole proof as PNG")).bytes.subarray(1, 4).toString(), "PNG");
  assert.equal(JSON.parse((await saved(page, "As far as unfolded as JSON")).text).proof.folded, true);
});

test("a formula that holds for want of a case says so", async (t) => {
  const page = await open(t);
  await load(page, door("AG (light & !light -> AX light)"), "holds");
  await expectText(page.getByRole("status"), /vacuously: the condition light ∧ ¬light/);
});
