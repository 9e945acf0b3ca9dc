// The page's figures as a Markdown table.   page.mjs 100000-STATE-FILE MILLION-STATE-FILE

import path from "node:path";
import { filesUnder, root } from "../../web/site/files.mjs";
import { serve } from "../../web/site/server.mjs";
import { editor, verdict } from "../harness/actions.mjs";
import { launchChromium } from "../harness/browser.mjs";
import { mailbox } from "./class.mjs";
import { gzippingHost, weighFirstVisit } from "./first-visit.mjs";
import { CONNECTION, timeFirstVerdict } from "./first-verdict.mjs";
import { FOLDED, installProbes } from "./probes.mjs";

const FRAME_MS = 1000 / 60;
const FIRST_VERDICT_TARGET_MS = 2000;
const KEYSTROKE_TARGET_MS = 50;
const LONGEST_TASK_TARGET_MS = 100;
const MARKING_TARGET_S = 10;

const STUDENTS = 300;
const FIRST_VISITS = 5;
const KEYSTROKES_PER_EXAMPLE = 8;
const STEPS_PER_EXAMPLE = 4;
/** The pause between a user's inputs. */
const PAUSE_MS = 100;
/** Long enough for the work that an earlier step has started to end. */
const QUIET_MS = 2000;
const TIMEOUT_MS = 120_000;
/** How long a finger holds the button down. */
const PRESS_MS = 80;
const [large, huge] = process.argv.slice(2);

const host = await serve({ "/": path.join(root, "dist") });
// Only an isolated page may measure its memory.
host.server.prependListener("request", (_, response) => {
  response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
  response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
});
const browser = await launchChromium(["--enable-blink-features=ForceEagerMeasureMemory"]);

const quantile = (waits, share) => waits.map(({ ms }) => ms).sort((a, b) => a - b)[Math.floor(share * (waits.length - 1))];

function report(what, figure, unit, most) {
  const target = most === undefined ? " | " : `≤ ${Number(most.toFixed(1))} ${unit} | ${figure <= most ? "yes" : "no"}`;
  console.log(`| ${what} | ${figure.toFixed(1)} ${unit} | ${target} |`);
}

async function withPage(use) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
  page.setDefaultTimeout(TIMEOUT_MS);
  await page.addInitScript(installProbes);
  await page.goto(host.origin);
  await verdict(page);
  await use(page);
  await page.close();
}

/** The wait from the input that `act` makes until the page shows a new verdict, or new steps. */
async function timed(page, until, act) {
  await page.evaluate((until) => globalThis.probes.watch(until), until);
  await act();
  return page.evaluate(() => globalThis.probes.elapsed());
}

const openFile = (page, file) => timed(page, "verdict", () => page.locator("input[type=file]").setInputFiles(file));
const edit = (page, index, key) => timed(page, "verdict", () => page.keyboard.press(index % 2 ? "Backspace" : key));
const pause = (page) => page.waitForTimeout(PAUSE_MS);

async function unfold(page, most) {
  const times = [];
  const foldAll = page.getByRole("button", { name: "Fold all", exact: true, disabled: false });
  if ((await foldAll.count()) > 0) await foldAll.click();
  // On a large model the answer comes late, and replaces the steps.
  await foldAll.waitFor({ state: "detached" });
  await pause(page);
  while (times.length < most && (await page.locator(FOLDED).count()) > 0) {
    await page.locator(FOLDED).first().scrollIntoViewIfNeeded();
    times.push(await timed(page, "steps", () => page.locator(FOLDED).first().click({ delay: PRESS_MS })));
    await pause(page);
  }
  return times;
}

async function firstVisit() {
  const gzipping = await gzippingHost();
  try {
    const { files, total } = await weighFirstVisit(browser, gzipping);
    report("First visit, gzipped", total / 1000, "KB");
    report("The wasm module's share", files["unfold.wasm"] / 1000, "KB");
    report("The engines, loaded after the verdict", files["engines.wasm"] / 1000, "KB");
    const visits = [];
    while (visits.length < FIRST_VISITS) visits.push({ ms: await timeFirstVerdict(browser, gzipping.origin) });
    report(`First verdict at ${CONNECTION}, median of ${FIRST_VISITS}`, quantile(visits, 0.5), "ms", FIRST_VERDICT_TARGET_MS);
  } finally {
    gzipping.close();
  }
}

async function gallery(page) {
  const keystrokes = { Model: [], Formula: [] };
  const steps = [];
  for (const file of filesUnder("examples", ".txt").filter((file) => path.dirname(file).endsWith("examples"))) {
    await openFile(page, file);
    for (const [name, times] of Object.entries(keystrokes)) {
      await editor(page, name).press("ControlOrMeta+Home");
      for (let index = 0; index < KEYSTROKES_PER_EXAMPLE; index++) {
        await pause(page);
        times.push(await edit(page, index, name === "Model" ? "Space" : "!"));
      }
    }
    await pause(page);
    steps.push(...(await unfold(page, STEPS_PER_EXAMPLE)));
  }
  for (const [name, times] of Object.entries(keystrokes)) {
    const what = `Gallery: keystroke in the ${name.toLowerCase()} to verdict`;
    report(`${what}, median of ${times.length}`, quantile(times, 0.5), "ms", KEYSTROKE_TARGET_MS);
    report(`${what}, 95th percentile`, quantile(times, 0.95), "ms", KEYSTROKE_TARGET_MS);
  }
  report(`Gallery: unfolding a step, median of ${steps.length}`, quantile(steps, 0.5), "ms", FRAME_MS);
  report("Gallery: unfolding a step, 95th percentile", quantile(steps, 0.95), "ms", FRAME_MS);
  const inNextFrame = steps.filter((step) => step.inNextFrame).length;
  report("Gallery: steps that miss the frame after the click", 100 * (1 - inNextFrame / steps.length), "%", 0);
}

async function largeModel(page, file, name, longestAllowed) {
  await page.waitForTimeout(QUIET_MS);
  await page.evaluate(() => globalThis.probes.longestTask());
  report(`${name} states: opening to verdict`, (await openFile(page, file)).ms / 1000, "s");
  await page.locator(FOLDED).first().waitFor();
  report(`${name} states: unfolding a step, slowest of 5`, quantile(await unfold(page, 5), 1), "ms");
  await page.getByRole("button", { name: "Unfold all" }).click();
  await page.waitForTimeout(QUIET_MS);
  const longest = await page.evaluate(() => globalThis.probes.longestTask());
  report(`${name} states: longest main-thread task`, longest, "ms", longestAllowed);
  await editor(page, "Formula").press("ControlOrMeta+Home");
  report(`${name} states: keystroke in the formula to verdict`, (await edit(page, 0, "!")).ms, "ms");
}

async function memory(page) {
  await editor(page, "Model").press("ControlOrMeta+Home");
  const megabytesAfter = async (edits) => {
    // The text keeps growing, so that a cache of old texts would show.
    for (let index = 0; index < edits; index++) {
      await timed(page, "verdict", () => page.keyboard.press(index % 4 === 3 ? "Backspace" : "Space"));
    }
    return (await page.evaluate(() => performance.measureUserAgentSpecificMemory())).bytes / 1e6;
  };
  report("Memory of page and worker after 100 edits", await megabytesAfter(100), "MB");
  report("The same after 500 more", await megabytesAfter(500), "MB");
  report("The same after 1,000 more", await megabytesAfter(500), "MB");
}

async function marking(page) {
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  for (const name of ["Course", "12. Writing CTL", "Teach…", "Mark a class…"]) await press(name);
  const buffer = Buffer.from(mailbox(page.url(), STUDENTS));
  const start = performance.now();
  await page.getByLabel("Files with answers").setInputFiles({ name: "class.mbox", mimeType: "application/mbox", buffer });
  await page.getByText(`${STUDENTS} links found`).waitFor();
  report(`Marking ${STUDENTS} mails: choosing the file to the table`, (performance.now() - start) / 1000, "s", MARKING_TARGET_S);
}

console.log("\n### The page\n\n| What | Measured | Target | Met |\n|---|---|---|---|");
try {
  await firstVisit();
  await withPage(gallery);
  await withPage((page) => largeModel(page, large, "100,000", LONGEST_TASK_TARGET_MS));
  await withPage((page) => largeModel(page, huge, "1,000,000"));
  await withPage(memory);
  await withPage(marking);
} finally {
  await browser.close();
  host.close();
}
