// Real panics, provoked through the browser: the product has no way to ask for one.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible, button, choose, door, download, editor, eventually, expectText, idle, load, open, press, screenshot,
  started, textOf, type, verdict,
} from "./harness/index.mjs";

/** The page with work in it, after Yew has panicked since it could not make an element. */
async function crashedPage(t) {
  const page = await open(t, { expectedErrors: /unreachable|closure invoked/ });
  await load(page, door("af(light)"), "fails");
  await page.evaluate(() => {
    document.createElement = () => {
      delete document.createElement;
      throw new Error("provoked <b>fault</b>");
    };
  });
  await button(page, "Help").click();
  return { page, dialog: page.getByRole("alertdialog", { name: "Unfold has stopped" }) };
}

test("a panic in the page shows its message and the user's work, which a reload brings back", async (t) => {
  const { page, dialog } = await crashedPage(t);
  assert.match(await dialog.locator("pre").textContent(), /panicked at .*\.rs:\d+.*provoked <b>fault<\/b>/s);
  assert.equal(await dialog.getByRole("textbox", { name: "Your work" }).inputValue(), door("af(light)"));
  assert.equal((await download(page, () => button(dialog, "Save it as a file").click())).text, door("af(light)"));
  await screenshot(page, "panic in the page");
  await assertAccessible(page);

  await page.keyboard.press("Escape");
  await eventually(async () => assert(await dialog.evaluate((element) => element.open)));
  await Promise.all([page.waitForEvent("load"), button(dialog, "Reload").click()]);
  await started(page);
  assert.equal(await textOf(editor(page, "Formula")), "af(light)");
  await verdict(page, "fails");
});

test("after a panic in the page an empty one can be opened, with the work among the drafts", async (t) => {
  const { page, dialog } = await crashedPage(t);
  await Promise.all([page.waitForEvent("load"), button(dialog, "Open an empty page").click()]);
  await started(page);
  assert.equal(await textOf(editor(page, "Model")), "");
  await choose(page, "Open", "Earlier work…");
  await expectText(page.getByRole("dialog"), /af\(light\)/);
});

test("a panic in the worker is reported with its message, and a new worker takes over", async (t) => {
  const page = await open(t);
  // LTL brings in the worker that will also generate the model.
  await load(page, door("G light"), "fails");
  await load(page, door("ef(light)"), "holds");
  // Reading a large model reports progress. A request that comes at that moment finds the worker's
  // session borrowed, and panics.
  await page.workers().at(-1).evaluate(() => {
    const post = globalThis.postMessage;
    globalThis.postMessage = (message, ...rest) => {
      if ("progress" in message) globalThis.onmessage({ data: new Uint8Array() });
      else post(message, ...rest);
    };
  });
  await choose(page, "Examples", "Generate…");
  await page.getByRole("radio", { name: /Sparse/ }).check();
  await page.getByRole("spinbutton", { name: "States" }).fill("20000");
  await press(page, "Generate");

  const alert = page.getByRole("alert");
  await expectText(alert, /fault in Unfold.*panicked at .*\.rs:\d+.*borrow/i);
  assert.doesNotMatch(await alert.textContent(), /memory/);
  await screenshot(page, "panic in the worker");
  await idle(page);
  assert.equal(await textOf(editor(page, "Formula")), "ef(light)");
  await type(editor(page, "Formula"), "af(light)");
  await verdict(page, "fails");
});
