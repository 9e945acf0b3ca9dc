// The file is the document, and one history undoes all work on it. What each action does to the text
// is tested natively; this is the wiring of keys, the clipboard, the focus and the browser's history.

import assert from "node:assert/strict";
import { test } from "node:test";
import { state } from "./harness/graph.mjs";
import {
  button, choose, click, completion, door, dropFile, editor, expectCount, expectSettled, expectText, formulaRows, idle,
  load, open, openTab, paste, press, pressKeys, reload, saved, share, steps, textOf, type, verdict,
} from "./harness/index.mjs";

const FAN = "% A fan 🪭, på\n\ncold -> cold, warm\nwarm -> cold\nfair warm % soon\n\n% It warms.\ncheck AF warm\ncheck EG cold\n";
const BIT = "MODULE main\nVAR on : boolean;\n-- It can be on.\nCTLSPEC EF on\nLTLSPEC G on\n";
const UNDO = "ControlOrMeta+z";

const fileIs = (page, text) => expectSettled(page, async () => assert.equal(await textOf(editor(page, "Model")), text));
const signs = (page) => formulaRows(page).getByRole("img").evaluateAll((all) => all.map((sign) => sign.title));
const signsAre = (page, expected) => expectSettled(page, async () => assert.deepEqual(await signs(page), expected));

async function openWith(t, text) {
  const page = await open(t);
  await dropFile(page.locator("main"), "mine.txt", text);
  await fileIs(page, text);
  return page;
}

test("a broken file that is pasted over the work is repaired, and two undos bring the work back", async (t) => {
  const page = await openWith(t, FAN);
  await paste(editor(page, "Model"), "[[a, [b]] [b, [b]]].\n[[a, []], [b, [p]]].\na.\nag(p).\n% The end");
  await signsAre(page, ["Out of date", "Out of date"]);
  await verdict(page, "error");
  await click(page.locator(".problem button.place").first());
  await page.keyboard.type(",");
  await signsAre(page, ["Fails"]);
  await pressKeys(page, UNDO, UNDO);
  await fileIs(page, FAN);
  await signsAre(page, ["Holds", "Fails"]);
});

test("a paste adds its formulas, and cutting all and pasting it back changes nothing", async (t) => {
  const page = await openWith(t, FAN);
  await paste(editor(page, "Model"), "warm: hum\ncheck EF hum", "ControlOrMeta+End");
  await signsAre(page, ["Holds", "Fails", "Holds"]);
  await load(page, BIT, "holds");
  await click(formulaRows(page).nth(1));
  await editor(page, "Model").press("ControlOrMeta+a");
  await pressKeys(page, "ControlOrMeta+x", "ControlOrMeta+v");
  await fileIs(page, BIT);
  await expectText(editor(page, "Formula"), /^LTLSPEC G on$/);
});

test("the list, a caption, a switch and drawing edit the text, and the keys undo them wherever the focus is", async (t) => {
  const page = await openWith(t, FAN);
  const caption = page.getByRole("textbox", { name: "Caption" });
  const texts = [FAN];
  const becomes = (from, to) => fileIs(page, texts[texts.push(texts.at(-1).replaceAll(from, to)) - 1]);
  await page.getByRole("checkbox", { name: "fair warm" }).uncheck();
  await becomes("fair warm", "% Switched off: fair warm");
  await verdict(page, "fails");
  await click(state(page, "warm").locator(".outline"));
  await page.getByRole("textbox", { name: "State name" }).fill("hot");
  await pressKeys(page, "Enter");
  await becomes(/warm\b/g, "hot");
  await caption.press("End");
  await page.keyboard.type("  Or not.");
  await becomes("It warms.", "It warms. Or not.");
  assert.equal(await caption.inputValue(), "It warms.  Or not.");
  await press(page, "Remove number 1");
  await becomes("% It warms. Or not.\ncheck AF hot\n", "");
  assert.equal((await saved(page, "File in arrows, as written")).text, texts.at(-1));

  for (const place of [editor(page, "Formula"), caption, steps(page).first(), button(page, "Share")]) {
    await place.press(UNDO);
    texts.pop();
    await fileIs(page, texts.at(-1));
  }
  assert.equal(await caption.inputValue(), "It warms.");
  assert(await page.getByRole("checkbox", { name: "fair warm" }).isChecked());
  await press(page, "Redo");
  await reload(page);
  await verdict(page, "fails");
});

test("a step of one's own proof and a removed model are undone too", async (t) => {
  const page = await openWith(t, door("ag(ef(light))"));
  await openTab(page, "Prove it");
  await press(page, "Prove that it holds");
  await press(page, "Finish branch");
  const count = await steps(page).count();
  await steps(page).first().press("Home");
  await idle(page);
  await press(page, "Take back");
  await expectCount(steps(page), 1);
  await pressKeys(page, UNDO);
  await expectCount(steps(page), count);

  await press(page, "Teach…");
  await page.getByLabel("Add a model").selectOption({ label: "A traffic light" });
  await press(page, "Remove model 1");
  await pressKeys(page, UNDO);
  await expectCount(page.getByRole("list", { name: "Models in the link" }).getByRole("listitem"), 2);
});

test("Back returns to the work that a file, New or an example has replaced", async (t) => {
  const page = await open(t);
  await load(page, FAN);
  await dropFile(page.locator("main"), "bit.smv", BIT);
  await press(page, "New");
  await type(editor(page, "Model"), "x -> y");
  await choose(page, "Examples", "A traffic light");
  for (const text of ["x -> y", BIT, FAN]) {
    await page.goBack();
    await fileIs(page, text);
  }
  await page.goForward();
  await fileIs(page, BIT);
});

test("a file that is still being read gives way to New", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    const { promise, resolve } = Promise.withResolvers();
    const { arrayBuffer } = Blob.prototype;
    Blob.prototype.arrayBuffer = function () {
      return promise.then(() => arrayBuffer.call(this));
    };
    globalThis.finishReading = resolve;
  });
  await dropFile(page.locator("main"), "slow.txt", FAN);
  await press(page, "New");
  await type(editor(page, "Model"), "x -> x\ncheck AG x");
  await page.evaluate(() => globalThis.finishReading());
  await verdict(page, "holds");
  await fileIs(page, "x -> x\ncheck AG x");
});

test("an edit of a link survives a reload though the browser refuses to change the address", async (t) => {
  const page = await open(t, { url: await share(await openWith(t, FAN)) });
  await page.evaluate(() => {
    History.prototype.replaceState = () => {
      throw new DOMException("too many calls", "SecurityError");
    };
  });
  await type(editor(page, "Formula"), "AG warm");
  await reload(page);
  await fileIs(page, FAN.replace("AF warm", "AG warm"));
});

test("a file with tasks opens as an exercise, and Leave gives it back", async (t) => {
  const page = await open(t);
  const sheet = FAN.replace("% It warms.", "% Write: It warms.");
  await dropFile(page.locator("main"), "sheet.txt", sheet);
  await page.getByText("Write a formula that says").waitFor();
  assert.doesNotMatch(await page.locator("main").textContent(), /AF\s*warm/);
  await press(page, "Leave the exercise and edit freely");
  await fileIs(page, sheet);
});

test("Tab keeps a whole name that a longer one starts with", async (t) => {
  const page = await openWith(t, "s10 -> s1\ns1 -> s10\n");
  await editor(page, "Model").press("ControlOrMeta+End");
  await page.clock.install();
  for (const typed of ["s1 -> s1", ", s"]) {
    await page.keyboard.type(typed);
    // The list opens, and then takes keys, after short delays.
    await page.clock.runFor("00:01");
    await completion(page, /^s10/).waitFor();
    await page.clock.runFor("00:01");
    await page.keyboard.press("Tab");
  }
  await fileIs(page, "s10 -> s1\ns1 -> s10\ns1 -> s1, s10");
});

test("the focus stays near a control that goes away, and a dismissed note stays away", async (t) => {
  const page = await open(t);
  const isFocusIn = (selector) => expectCount(page.locator(`${selector}:focus-within`), 1);
  await page.evaluate(() => (navigator.storage.persist = async () => false));
  await openTab(page, "Prove it");
  await button(page, "Prove that it holds").press("Enter");
  await isFocusIn(".workspace");
  await button(page, "Hide this warning").press("Enter");
  await isFocusIn(".model-pane");
  await share(page);
  await button(page, "Dismiss").press("Enter");
  await isFocusIn(".primary");

  await reload(page);
  await page.evaluate(() => (navigator.storage.persist = async () => false));
  await type(editor(page, "Formula"), "tea");
  await expectCount(page.getByText("This browser may erase drafts."), 0);
});
