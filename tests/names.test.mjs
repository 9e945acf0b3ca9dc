// Search, the type on hover and go to definition. What a name is, is tested in crates/view.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible, dropFile, editor, expectCount, expectSettled, expectText, idle, open, press, pressKeys, screenshot, verdict,
} from "./harness/index.mjs";

// The module is out of view at first.
const USERS = `-- Två användare
MODULE main
VAR p1 : user; p2 : user;
SPEC EF p1.at = critical
${"--\n".repeat(80)}MODULE user
VAR at : {idle, wait, critical};
`;

async function opened(t, options) {
  const page = await open(t, options);
  await dropFile(page.locator("main"), "users.smv", USERS);
  await verdict(page, "holds");
  return page;
}

/** The middle of the first `word` in the model's line that has `line`. */
function pointOf(page, line, word) {
  return editor(page, "Model").locator(".cm-line", { hasText: line }).evaluate((element, word) => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (!texts.nextNode().data.includes(word));
    const range = new Range();
    range.setStart(texts.currentNode, texts.currentNode.data.indexOf(word));
    range.setEnd(texts.currentNode, range.startOffset + word.length);
    const { x, y, width, height } = range.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  }, word);
}

/** The selected text, and its line. */
const expectSelected = (page, expected) =>
  expectSettled(page, async () => {
    const selected = await page.evaluate(() => [String(getSelection()), getSelection().focusNode.parentElement.closest(".cm-line").textContent]);
    assert.deepEqual(selected, expected);
  });

const smallestType = (target) =>
  target.evaluate((root) => Math.min(...Array.from(root.querySelectorAll("*"), (part) => parseFloat(getComputedStyle(part).fontSize))));

test("pointing at a name shows its type, and F12 or a click with Ctrl goes to its declaration", async (t) => {
  const page = await opened(t);
  await page.mouse.move(...(await pointOf(page, "SPEC", "at")));
  await expectText(page.getByRole("tooltip"), /^p1\.at : \{idle, wait, critical\}/);
  assert((await smallestType(page.getByRole("tooltip"))) >= 12);
  if (process.env.UNFOLD_PICTURES) await screenshot(page, "type on hover");

  await page.mouse.click(...(await pointOf(page, "SPEC", "p1")));
  await pressKeys(page, "F12");
  await expectSelected(page, ["p1", "VAR p1 : user; p2 : user;"]);

  await page.keyboard.down("ControlOrMeta");
  await page.mouse.click(...(await pointOf(page, "SPEC", "critical")));
  await page.keyboard.up("ControlOrMeta");
  await expectSelected(page, ["critical", "VAR at : {idle, wait, critical};"]);
});

test("places are asked about and gone to rightly after a CRLF", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    document.body.innerHTML = "<main></main>";
    const text = "a\r\nb\r\nc\r\nd";
    const made = globalThis.unfoldHost.createEditor(document.querySelector("main"), "Trial", false, text, () => {});
    const place = (letter) => ({ from: text.indexOf(letter), to: text.indexOf(letter) + 1 });
    made.setLookup((offset, done) => done(JSON.stringify(text[offset] === "d" && { name: place("d"), declared: place("c"), signature: "d" })));
    made.select(place("d").from, place("d").from);
  });
  await pressKeys(page, "F12");
  await expectSelected(page, ["c", "c"]);
});

for (const colorScheme of ["light", "dark"]) {
  test(`search finds what is out of view, and what it replaces is checked and can be undone (${colorScheme})`, async (t) => {
    const page = await opened(t, { colorScheme });
    const panel = page.locator(".cm-search");
    await expectCount(panel, 0);
    await editor(page, "Model").press("ControlOrMeta+f");
    await page.getByRole("textbox", { name: "Find" }).pressSequentially(", critical");
    await pressKeys(page, "Enter");
    await expectText(page.locator(".cm-line:has(.cm-searchMatch-selected)"), /^VAR at/);
    assert((await smallestType(panel)) >= 12);
    await assertAccessible(page);
    if (process.env.UNFOLD_PICTURES) await screenshot(page, `search ${colorScheme}`);

    await press(page, "Replace all");
    await verdict(page, "error");
    // In a field of the panel, undo is that field's.
    await page.getByRole("textbox", { name: "Find" }).press("ControlOrMeta+z");
    await idle(page);
    await verdict(page, "error");
    await pressKeys(page, "Escape", "ControlOrMeta+z");
    await expectCount(panel, 0);
    await verdict(page, "holds");
  });
}
