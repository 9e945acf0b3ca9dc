// The editor binding on its own, driven as the Rust side drives it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, completion, dropFile, editor, eventually, open, paste, textOf } from "./harness/index.mjs";

async function editorWith(t, text, { singleLine = false, ...options } = {}) {
  const page = await open(t, options);
  const handle = await page.evaluateHandle(
    ([text, singleLine]) => {
      document.body.innerHTML = "<main></main><button>Next</button>";
      const changes = (globalThis.changes = []);
      const onChange = (text, input) => changes.push({ text, input });
      const created = globalThis.unfoldHost.createEditor(document.querySelector("main"), "Trial", singleLine, text, onChange);
      created.setLanguage("listed", "hint");
      return created;
    },
    [text, singleLine],
  );
  const plain = (value) => (Array.isArray(value) ? JSON.stringify(value) : value);
  const call = (method, ...values) => handle.evaluate((it, [method, values]) => it[method](...values), [method, values.map(plain)]);
  return { page, call, box: editor(page, "Trial"), changes: () => page.evaluate(() => globalThis.changes.splice(0)) };
}

test("a run of keys, a change of its own and a paste over all are told apart", async (t) => {
  const { page, box, call, changes } = await editorWith(t, "");
  await box.pressSequentially("abc");
  for (const key of ["Backspace", "Backspace", "Home", "x", "Enter", "y"]) await page.keyboard.press(key);
  await paste(box, "a");
  await page.keyboard.insertText(" and a good deal more");
  await call("replace", 0, 1, "from the page");
  const told = (await changes()).map(({ text, input }) => `${["continued", "separate", "over"][input]} ${text}`);
  assert.deepEqual(told, [
    "separate a", "continued ab", "continued abc", "separate ab", "continued a", "separate xa", "separate x\na",
    "separate x\nya", "over a", "separate a and a good deal more",
  ]);
});

test("the cursor goes to where the page has changed the text, and is placed rightly after a CRLF", async (t) => {
  const { page, box, call } = await editorWith(t, "😀 two");
  await call("select", 4, 4);
  await call("replace", 0, 2, "😁 one");
  await page.keyboard.type("|");
  assert.equal(await textOf(box), "😁 one| two");
  await call("setText", "a\r\nb\r\nc");
  await call("select", 3, 4);
  await page.keyboard.type("x");
  assert.equal(await textOf(box), "a\nx\nc");
});

test("brackets are matched past comments and quotes, and new lines keep their indent", async (t) => {
  const { page, box, call } = await editorWith(t, "  [a, ']' /* ] */ (b)] (]");
  await call("select", 2, 2);
  await eventually(async () => assert.deepEqual(await box.locator(".cm-matchingBracket").allTextContents(), ["[", "]"]));
  assert.equal(await box.locator(".tok-comment .cm-matchingBracket, .tok-string .cm-matchingBracket").count(), 0);
  await box.press("End");
  await box.locator(".cm-nonmatchingBracket").first().waitFor();
  for (const key of ["Enter", "x", "Shift+Enter", "Backspace", "y"]) await page.keyboard.press(key);
  assert.match(await textOf(box), /\n {2}x\n y$/);
});

test("a one-line editor ignores Enter, takes pasted lines and lets Tab leave", async (t) => {
  const { page, box, call, changes } = await editorWith(t, "p", { singleLine: true });
  await box.press("Enter");
  await box.press("Shift+Enter");
  await dropFile(box, "model.txt", "dropped");
  await paste(box, "one\ntwo");
  await call("setReadOnly", true);
  await box.press("x");
  await box.press("Tab");
  assert.deepEqual(await changes(), [{ text: "one\ntwo", input: 2 }]);
  assert.equal(await page.locator(":focus").textContent(), "Next");
});

test("names are completed, but not inside a comment or after a whole name", async (t) => {
  const { page, box, call } = await editorWith(t, "");
  await call("setCompletions", [{ label: "på", kind: "state" }, { label: "påsk", kind: "atom" }]);
  // No event says that the editor has decided to offer nothing, so the test runs its timers out.
  await page.clock.install();
  const offersAfter = async (typed) => {
    await box.pressSequentially(typed);
    await page.clock.runFor("00:01");
    return page.getByRole("option").count();
  };
  assert.equal(await offersAfter("pås"), 1);
  await completion(page, /påsk/).click();
  assert.equal(await offersAfter(" på"), 0);
  assert.equal(await offersAfter(" % pås"), 0);
  assert.equal(await textOf(box), "påsk på % pås");
});

for (const colorScheme of ["light", "dark"]) {
  test(`operators are marked and mistakes underlined, accessibly in ${colorScheme}`, async (t) => {
    const { page, box, call } = await editorWith(t, "ef(ef) -> AGEF 'A' /* X\nU */ Ab", { colorScheme });
    await eventually(async () => assert.deepEqual(await box.locator(".tok-keyword").allTextContents(), ["ef", "->", "AGEF"]));
    await call("setDiagnostics", [
      { from: 3, to: 5, severity: "error", message: "<b>as text</b>" },
      { from: 900, to: 900, severity: "warning", message: "at the end" },
    ]);
    await box.locator(".cm-lintPoint-warning").waitFor({ state: "attached" });
    await box.locator(".cm-lintRange-error").hover();
    await page.getByText("<b>as text</b>").waitFor();
    await assertAccessible(page);
  });
}
