// Going through every formula of the gallery and the course, to see that it can be read whole.
//
// A screen is its name, its viewport, and the arguments of `readingFaults`.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import {
  button, choose, click, clipboard, formulaRows, load, open, openTab, press, pressKeys, readingFaults, root,
  screenshot, tab,
} from "./index.mjs";

const LEAST_FORMULAS = 55;
/** The page shows 3,000 steps, 300 a press. A larger proof must fail the test, and not hang it. */
const MOST_PRESSES = 20;
/** Pictures are for people, and a thousand of them take minutes. Without this, only faults get one. */
const PICTURES_ALL = Boolean(process.env.UNFOLD_PICTURES);
const course = path.join(root, "examples/course");

/** Opens the page of each example in turn, and yields its name. */
async function* examples(page) {
  await press(page, "Examples");
  const titles = await page.getByRole("group", { name: "Examples" }).getByRole("button").allTextContents();
  await pressKeys(page, "Escape");
  for (const title of titles.filter((title) => title !== "Generate…")) {
    await choose(page, "Examples", title);
    yield title;
  }
}

/** The same, and then the exercises that ask for a proof, which students meet in the editor. */
async function* models(page) {
  yield* examples(page);
  for (const file of fs.readdirSync(course)) {
    const text = fs.readFileSync(path.join(course, file), "utf8");
    if (!text.includes("% Prove:")) continue;
    await press(page, "New");
    await load(page, text);
    yield file;
  }
}

async function unfoldAll(page) {
  for (let presses = 0; presses < MOST_PRESSES && (await button(page, "Unfold all").isEnabled()); presses++) {
    await press(page, "Unfold all");
  }
  assert.equal(await page.locator(".step.folded, .step.more, .statement[aria-expanded=false]").count(), 0);
}

/**
 * The faults of the selected formula's views on each of `screens`: for CTL the short proof, the whole tree and the
 * labelling, and for LTL its path.
 */
async function faultsOfViews(page, name, screens) {
  const faults = [];
  const look = async (view) => {
    // The next view starts on the screen that this one ends on.
    for (const { screen, viewport, within, least } of screens.reverse()) {
      await page.setViewportSize(viewport);
      await page.locator(".workspace").evaluate((workspace) => workspace.scrollIntoView({ block: "end" }));
      const found = await readingFaults(page, within, least);
      if (PICTURES_ALL || found.length > 0) await screenshot(page, `fit ${screen} ${name} ${view}`);
      faults.push(...found.map((fault) => `${screen} ${name} ${view}: ${fault}`));
    }
  };
  if ((await tab(page, "Labelling").count()) === 0) {
    // A question such as `assertions` is no formula, so its trace is all that explains it.
    const explanation = tab(page, "Explanation");
    await click((await explanation.count()) > 0 ? explanation : page.getByRole("tab").first());
    await look("path");
    return faults;
  }
  await openTab(page, "Proof");
  for (const form of ["Short proof", "Tree"]) {
    await press(page, form);
    await unfoldAll(page);
    await look(form);
  }
  await openTab(page, "Labelling");
  if (await button(page, "To the end").isEnabled()) await press(page, "To the end");
  await look("Labelling");
  return faults;
}

function assertNone(faultsByFormula) {
  assert.deepEqual(faultsByFormula.flat(), []);
  assert(faultsByFormula.length >= LEAST_FORMULAS);
}

export async function assertEditorFits(t, screens) {
  const page = await open(t);
  const faults = [];
  for await (const model of models(page)) {
    for (const [index, row] of (await formulaRows(page).all()).entries()) {
      await click(row);
      faults.push(await faultsOfViews(page, `${model} ${index + 1}`, screens));
    }
  }
  assertNone(faults);
}

/** Opens each example by the link that the button `copy` gives. */
export async function assertLectureFits(t, copy, screens) {
  const page = await open(t);
  const faults = [];
  for await (const model of examples(page)) {
    await press(page, "Teach…");
    await press(page, copy);
    await page.getByText("Link copied").waitFor();
    const [url] = (await clipboard(page)).match(/http[^"]+/);
    await pressKeys(page, "Escape");
    const room = await open(t, { url, viewport: screens[0].viewport });
    for (const index of (await formulaRows(page).all()).keys()) {
      if (index > 0) await press(room, "Next formula");
      faults.push(await faultsOfViews(room, `${model} ${index + 1}`, screens));
      assert(await room.evaluate(() => document.documentElement.scrollHeight <= innerHeight));
    }
    await room.close();
  }
  assertNone(faults);
}
