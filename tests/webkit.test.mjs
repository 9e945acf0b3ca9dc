// The main path in WebKit, the engine of Safari.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { trackWork } from "./harness/idle.mjs";
import { LAPTOP, eventually, root, site } from "./harness/index.mjs";
import { KEYS, launchWebKit, needsWebKit } from "./harness/webkit.mjs";

const FILE = "a -> a, b\nb -> b\ncheck AF b";

function shown() {
  const texts = (selector) => Array.from(document.querySelectorAll(selector), (element) => element.textContent);
  return {
    file: texts("[aria-label=Model] .cm-line").join("\n"),
    verdict: document.querySelector("[data-verdict]")?.dataset.verdict,
    steps: texts("[role=treeitem]").length,
    alerts: texts("[role=alert]"),
  };
}

test("in WebKit: type, verdict, unfold, cut, paste, undo, share, Back and reload", needsWebKit, async (t) => {
  const page = await launchWebKit(t);
  const idle = () => page.evaluate(() => globalThis.whenIdle());
  const expect = (expected) =>
    eventually(async () => {
      await idle();
      const actual = await page.evaluate(shown);
      assert.deepEqual(actual, { ...actual, alerts: [], ...expected });
    });
  const load = async (command, body) => {
    await page.post(command, body);
    await eventually(async () => assert.match((await page.evaluate(shown)).verdict, /holds|fails/));
    await page.evaluate(trackWork);
  };
  const press = (name) => page.click(`//button[. = "${name}" or @aria-label = "${name}"]`).then(idle);
  const focus = (name) => page.click(`//*[@role = "textbox" and @aria-label = "${name}"]`);
  const control = async (...keys) => {
    for (const key of keys) await page.press(KEYS.control, key).then(idle);
  };

  await page.post("/window/rect", LAPTOP);
  await load("/url", { url: site });
  await press("New");
  await focus("Model");
  await page.type(FILE);
  await expect({ file: FILE, verdict: "fails" });
  await focus("Formula");
  await control("a");
  await page.type("EF b");
  await page.press(KEYS.escape);
  const file = FILE.replace("AF", "EF");
  await expect({ file, verdict: "holds" });
  await press("Fold all");
  await expect({ steps: 1 });
  await page.click('//*[@role = "treeitem"]').then(idle);
  fs.writeFileSync(path.join(root, "target/webkit.png"), await page.screenshot());
  await expect({ steps: 2 });

  await focus("Model");
  await control("a", "x");
  await expect({ verdict: "error" });
  await control("v");
  await expect({ file, verdict: "holds", steps: 2 });
  await control("z", "z", "z");
  await expect({ file: FILE, verdict: "fails" });
  await press("Redo");

  await press("Share");
  const link = await eventually(() => page.evaluate(() => document.querySelector(".notice .link").textContent));
  await press("New");
  await page.post("/back");
  await expect({ file });
  await load("/refresh");
  await expect({ file, verdict: "holds" });

  // Looking around follows in the address, until WebKit refuses more changes of it.
  await page.post("/url", { url: "about:blank" });
  await load("/url", { url: link });
  await expect({ file, verdict: "holds", steps: 2 });
  await page.evaluate(() => {
    const tabs = document.querySelectorAll("[role=tab]");
    for (let turn = 1; turn <= 150; turn++) tabs[2 * (turn % 2)].click();
  });
  await focus("Model");
  await control(KEYS.end);
  await page.type(" % mine");
  await expect({ file: `${file} % mine` });
  await load("/refresh");
  await expect({ file: `${file} % mine` });
});
