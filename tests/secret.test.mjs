// Proving by hand: the verdict stays a secret, and no move is lost without a word.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, click, editor, expectText, load, open, openTab, press, verdict } from "./harness/index.mjs";

const MODEL = "a -> a, b\nb -> b\nb: p\n";

test("while the verdict is hidden, the page is the same whether the formula holds or fails", async (t) => {
  const seen = [];
  for (const [quantifier, expected] of [["E", "holds"], ["A", "fails"]]) {
    const page = await open(t);
    await load(page, `${MODEL}check ${quantifier}F p\ncheck !${quantifier}F p`, expected);
    const looks = [];
    const look = async () => {
      const shape = (all) => all.map((it) => [it.localName, it.getAttribute("class"), it.ariaLabel, it.children.length || it.textContent].join(" "));
      const elements = page.locator("main :not(.cm-editor, .cm-editor *, .english *), .menu-list *");
      looks.push((await elements.evaluateAll(shape)).join("\n").replace(/\b[AE](F|\b)/g, "Q"));
    };
    await openTab(page, "Prove it");
    await look();
    await press(page, "Prove that it holds");
    for (const tab of await page.getByRole("tab").all()) {
      await click(tab);
      await click(page.locator(".subformulas"));
      await press(page, "Save");
      await look();
      await page.keyboard.press("Escape");
    }
    seen.push(looks);
  }
  assert.deepEqual(seen[0], seen[1]);
});

test("help at the conclusion asks before it gives the verdict away", async (t) => {
  const page = await open(t);
  await load(page, `${MODEL}check AF p`, "fails");
  await openTab(page, "Prove it");
  await press(page, "Prove that it holds");
  const sentence = page.locator(".sentence");
  for (const help of ["Hint", "Still provable?"]) {
    await press(page, help);
    await expectText(sentence, /gives the verdict away/);
    await press(page, "Keep it hidden");
    await expectText(sentence, /pick a rule/);
  }
  await verdict(page, "pending");
  await press(page, "Still provable?");
  await press(page, "Tell me anyway");
  await expectText(sentence, /it is false/);
  await verdict(page, "fails");
  await press(page, "Hint");
  assert.equal(await button(page, "Tell me anyway").count(), 0);
});

test("a move that fails says why", async (t) => {
  const page = await open(t);
  await load(page, `${MODEL}check EF p`, "holds");
  // The proof is still on the screen when the click comes, but its model is gone.
  await page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await editor(page, "Model").press("ControlOrMeta+Home");
  await page.keyboard.type("-> -> ");
  await button(page, "Fold all").click();
  await button(page, "Stop").click();
  await page.getByRole("alert").filter({ hasText: /That move was not made\. \w/ }).waitFor();
});
