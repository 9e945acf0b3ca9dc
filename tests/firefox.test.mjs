// Playwright drives only its own build of Firefox, so this walk goes through WebDriver BiDi.

import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findProgram } from "./harness/browser.mjs";
import { trackWork } from "./harness/idle.mjs";
import { door, eventually, idle, LAPTOP, root, site } from "./harness/index.mjs";

const executablePath = findProgram("UNFOLD_FIREFOX", ["firefox-esr", "firefox"]);
// In CI it must run, so that a failed installation cannot pass for a working page.
const needsFirefox = { skip: !executablePath && !process.env.CI && "needs firefox-esr" };

const STEPS = "[role=tree][aria-label=Proof] [role=treeitem]";
const stepsOf = (page) => page.$$eval(STEPS, (steps) => steps.map((step) => step.textContent));
const verdict = (page, expected) => idle(page).then(() => page.waitForSelector(`[role=status][data-verdict=${expected}]`));
const press = (page, name) => page.locator(`::-p-aria([name="${name}"][role="button"])`).click();

async function type(page, name, text) {
  await page.click(`[role=textbox][aria-label=${name}]`);
  const modifier = process.platform === "darwin" ? "Meta" : "Control";
  await page.keyboard.down(modifier);
  await page.keyboard.press("a");
  await page.keyboard.up(modifier);
  await page.keyboard.type(text);
}

test("in Firefox: type, verdict, unfold, share, and open in a fresh profile", needsFirefox, async (t) => {
  assert.ok(executablePath, 'Firefox is not on PATH: run "cargo xtask setup", or set UNFOLD_FIREFOX');
  const extraPrefsFirefox = { "dom.events.testing.asyncClipboard": true };
  const options = { browser: "firefox", executablePath, extraPrefsFirefox, defaultViewport: LAPTOP, timeout: 120_000 };
  const browser = await puppeteer.launch(options);
  t.after(() => browser.close());
  const faults = [];
  const visit = async (url) => {
    const page = await (await browser.createBrowserContext()).newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await page.evaluateOnNewDocument(trackWork);
    await page.goto(url);
    await page.waitForSelector(STEPS);
    await idle(page);
    return page;
  };

  const page = await visit(site);
  await type(page, "Model", door("ag(light)").trim());
  await verdict(page, "fails");
  await type(page, "Formula", "EF light");
  await verdict(page, "holds");
  await eventually(async () => assert.match((await stepsOf(page))[0], /shut.*EF\s*light/));

  await press(page, "Fold all");
  await idle(page);
  const before = await stepsOf(page);
  await page.click(`${STEPS}[aria-expanded=false]`);
  await eventually(async () => assert.equal((await stepsOf(page)).length, before.length + 1));
  const unfolded = await stepsOf(page);
  await page.screenshot({ path: path.join(root, "target/firefox.png") });

  await press(page, "Share");
  const link = await eventually(async () => new URL(await page.evaluate(() => navigator.clipboard.readText())).href);
  const reader = await visit(link);
  await verdict(reader, "holds");
  await eventually(async () => assert.deepEqual(await stepsOf(reader), unfolded));
  assert.deepEqual(faults, []);
});
