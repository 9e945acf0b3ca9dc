// What a user does and sees, by the page's accessible names. An action returns when the page has
// finished reacting to it.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { root } from "../../web/site/files.mjs";
import { idle } from "./idle.mjs";

const STATUS = "[role=status][data-verdict]";
/** How long a test waits for something that should happen. Only a failing test waits it out. */
export const TIMEOUT_MS = 30_000;
const POLL_INTERVAL_MS = 50;

/** Waits until the loading message has given way to the page. */
export async function started(page) {
  await page.locator("#app > :not(#starting, noscript)").first().waitFor({ state: "attached" });
  assert.deepEqual(await page.locator(".starting").allTextContents(), []);
  await idle(page);
}

export async function reload(page) {
  await idle(page);
  await page.reload();
  await started(page);
}

/** Waits for the verdict `expected`, or without one for any but "pending"; returns it. */
export async function verdict(page, expected) {
  const wanted = expected ? `[data-verdict=${expected}]` : ":not([data-verdict=pending])";
  const status = page.locator(STATUS + wanted);
  await idle(page);
  try {
    return await status.getAttribute("data-verdict");
  } catch (cause) {
    const shown = await page.locator(STATUS).evaluateAll((all) => all.map((one) => one.outerHTML));
    throw new Error(`waited for the verdict ${expected ?? ""}, but the page has: ${shown}`, { cause });
  }
}

/** Polls `check`, which must only read, until it stops throwing. */
export async function eventually(check, timeout = TIMEOUT_MS) {
  for (const deadline = Date.now() + timeout; ; await sleep(POLL_INTERVAL_MS)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Waits for `check` to pass on what the page shows when it is idle, so that no earlier answer can pass it. */
export function expectSettled(page, check) {
  return eventually(() => idle(page).then(check));
}

/** Clicks an element; `options` are those of Playwright's `click`. */
export async function click(target, options) {
  await target.click(options);
  await idle(target.page());
}

/** Presses keys, each when the page has reacted to the one before. */
export async function pressKeys(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
    await idle(page);
  }
}

/** The editor named "Model" or "Formula"; `index` chooses among several. */
export function editor(page, name, index = 0) {
  return page.getByRole("textbox", { name, exact: true }).nth(index);
}

/** An editor's text. Of a long one, only the lines in view. */
export function textOf(textbox) {
  return textbox.evaluate((box) =>
    Array.from(box.querySelectorAll(".cm-line"), (line) => (line.querySelector(".cm-placeholder") ? "" : line.textContent)).join("\n"),
  );
}

/** Replaces an editor's text, key by key. */
export async function type(textbox, text) {
  await textbox.press("ControlOrMeta+a");
  await textbox.press("Delete");
  await textbox.pressSequentially(text);
  await idle(textbox.page());
}

/** Replaces an editor's text by pasting; or pastes wherever the key `place` puts the cursor. */
export async function paste(textbox, text, place = "ControlOrMeta+a") {
  await textbox.press(place);
  await textbox.evaluate((box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
  await idle(textbox.page());
}

/** Drops a file, given as a string or as bytes, on an element. */
export async function dropFile(target, name, content) {
  await target.evaluate(
    (element, [name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      for (const kind of ["dragenter", "dragover", "drop"]) {
        element.dispatchEvent(new DragEvent(kind, { dataTransfer, bubbles: true, cancelable: true }));
      }
    },
    [name, [...Buffer.from(content)]],
  );
  await idle(target.page());
}

export function clipboard(page) {
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Presses Share and returns the link that it copies. */
export async function share(page) {
  await idle(page);
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.getByRole("button", { name: "Share", exact: true }).click();
  return eventually(async () => new URL(await clipboard(page)).href);
}

/** The file that `action` makes the page download. */
export async function download(page, action) {
  const [file] = await Promise.all([page.waitForEvent("download"), action()]);
  const bytes = fs.readFileSync(await file.path());
  return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
}

/** Fails on any serious or critical violation that axe-core finds. */
export async function assertAccessible(page) {
  await idle(page);
  await page.evaluate(fs.readFileSync(path.join(root, "node_modules/axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const lines = serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
  assert.deepEqual(lines, []);
}

/** Saves a picture of a page or an element in target/screenshots, and returns its path. */
export async function screenshot(target, name, options = {}) {
  const file = path.join(root, "target/screenshots", `${name.replace(/[^\w.-]+/g, "-")}.png`);
  await target.screenshot({ path: file, ...options });
  return file;
}
