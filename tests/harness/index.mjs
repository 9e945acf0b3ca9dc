// What every browser test needs: `const page = await open(t)`, and the helpers in actions.mjs.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after } from "node:test";
import { root } from "../../web/site/files.mjs";
import { serve } from "../../web/site/server.mjs";
import { TIMEOUT_MS, screenshot, started } from "./actions.mjs";
import { launchChromium } from "./browser.mjs";
import { trackWork } from "./idle.mjs";

export * from "./actions.mjs";
export * from "./fit.mjs";
export * from "./page.mjs";
export * from "./samples.mjs";
export { idle } from "./idle.mjs";
export { root };

export const dist = path.join(root, "dist");
/** The folder of outside cases. Pass `needsCases` as the options of a test that reads it. */
export const cases = process.env.UNFOLD_CASES;
export const needsCases = { skip: !cases && "needs UNFOLD_CASES" };

export const PHONE = { width: 390, height: 844 };
export const PROJECTOR = { width: 1280, height: 720 };
export const LAPTOP = { width: 1366, height: 768 };
export const DESKTOP = { width: 1920, height: 1080 };
export const OLD_PROJECTOR = { width: 1024, height: 768 };
export const IFRAME = { width: 760, height: 560 };

const SUB_PATH = "/courses/logic/";

assert(fs.existsSync(path.join(dist, "index.html")), 'there is no site to test: run "cargo xtask build --debug"');
const host = await serve({ [SUB_PATH]: dist });
/** The address of the site, which is under a sub-path so that every test shows that this works. */
export const site = host.origin + SUB_PATH;

let launched;
after(async () => {
  await (await launched)?.close();
  host.close();
});

/** The Chromium that a file's tests share. */
export function browser() {
  return (launched ??= launchChromium());
}

/**
 * A browser profile of its own for test `t`, which fails if a page throws, logs an error or asks
 * another host for something. `expectedErrors` is a pattern for errors that the test provokes;
 * other options are those of Playwright's `newContext`.
 */
export async function profile(t, { expectedErrors, origin = host.origin, ...options } = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const defaults = { viewport: LAPTOP, serviceWorkers: "block", reducedMotion: "reduce", permissions };
  const context = await (await browser()).newContext({ ...defaults, ...options });
  context.setDefaultTimeout(TIMEOUT_MS);
  await context.addInitScript(trackWork);

  const faults = [];
  const report = (text) => expectedErrors?.test(text) || faults.push(text);
  context.on("weberror", (event) => report(String(event.error().stack || event.error())));
  context.on("console", (message) => message.type() === "error" && report(message.text()));
  context.on("request", (request) => {
    const url = new URL(request.url());
    if (url.protocol !== "data:" && url.origin !== origin) faults.push(`request to another host: ${url}`);
  });
  t.after(async () => {
    const page = context.pages().at(-1);
    if (t.passed === false && page) await screenshot(page, `failed ${t.name}`).catch(() => {});
    await context.close();
    if (faults.length > 0) t.diagnostic(faults.join("\n"));
    assert.deepEqual(faults, []);
  });
  return context;
}

/**
 * The started page in a fresh profile. `url` is a whole link or a fragment such as "#…"; other
 * options are those of `profile`, such as `viewport: PHONE`, `colorScheme: "dark"`, `hasTouch: true`.
 */
export async function open(t, { url = "", ...options } = {}) {
  const page = await (await profile(t, options)).newPage();
  await page.goto(new URL(url, site).href);
  await started(page);
  return page;
}
