// Every formula of the gallery and the course can be read whole, on every screen. The screenshots are for people.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import {
  DESKTOP, IFRAME, LAPTOP, OLD_PROJECTOR, PHONE, SEQUENTS, button, choose, click, clipboard, formulaRows, load, open, openTab,
  press, pressKeys, readingFaults, root, screenshot, tab,
} from "./harness/index.mjs";

const course = path.join(root, "examples/course");

/** Opens the page of each example and each exercise in turn, and yields its name. */
async function* models(page) {
  await press(page, "Examples");
  const titles = await page.getByRole("group", { name: "Examples" }).getByRole("button").allTextContents();
  await pressKeys(page, "Escape");
  for (const title of titles.filter((title) => title !== "Generate…")) {
    await choose(page, "Examples", title);
    yield title;
  }
  for (const file of fs.readdirSync(course)) {
    await press(page, "New");
    await load(page, fs.readFileSync(path.join(course, file), "utf8"));
    yield file;
  }
}

async function unfoldAll(page) {
  while (await button(page, "Unfold all").isEnabled()) await press(page, "Unfold all");
  assert.equal(await page.locator(".step.folded, .step.more, .statement[aria-expanded=false]").count(), 0);
}

/** The faults of the selected formula's views: for CTL the whole tree, the short proof and the labelling. */
async function faultsOfViews(page, name, within, least) {
  const faults = [];
  const look = async (view) => {
    await screenshot(page, `fit ${name} ${view}`);
    faults.push(...(await readingFaults(page, within, least)).map((fault) => `${name} ${view}: ${fault}`));
  };
  if ((await tab(page, "Labelling").count()) === 0) {
    await look("path");
    return faults;
  }
  for (const form of ["Short proof", "Tree"]) {
    await press(page, form);
    await unfoldAll(page);
    await look(form);
  }
  await openTab(page, "Labelling");
  if (await button(page, "Step forward").isEnabled()) await press(page, "Step forward");
  await look("Labelling");
  await click(page.getByRole("tab").first());
  return faults;
}

// On a phone, tables may scroll sideways.
for (const [screen, viewport, within] of [["laptop", LAPTOP, ".verdict-bar, .workspace"], ["phone", PHONE, ".verdict-bar, .tree-pane, .short-proof"]]) {
  test(`no proof is cut off in the editor on a ${screen}, and no sequent is under 13 px`, async (t) => {
    const page = await open(t, { viewport });
    const faults = [];
    let count = 0;
    for await (const model of models(page)) {
      for (const [index, row] of (await formulaRows(page).all()).entries()) {
        await click(row);
        faults.push(...(await faultsOfViews(page, `${screen} ${model} ${index + 1}`, within, { [SEQUENTS]: 13 })));
        count++;
      }
    }
    assert.deepEqual(faults, []);
    assert(count > 60);
  });
}

const LECTURES = [
  ["projector", DESKTOP, "Copy lecture link", { "*": 16 }],
  ["old projector", OLD_PROJECTOR, "Copy lecture link", { "*": 16 }],
  ["iframe", IFRAME, "Copy iframe code", { [SEQUENTS]: 13 }],
];

for (const [screen, viewport, copy, least] of LECTURES) {
  test(`nothing is cut off or too small in a lecture on the ${screen}`, async (t) => {
    const page = await open(t);
    const faults = [];
    let count = 0;
    for await (const model of models(page)) {
      await press(page, "Teach…");
      await press(page, copy);
      await page.getByText("Link copied").waitFor();
      const [link] = (await clipboard(page)).match(/http[^"]+/);
      await pressKeys(page, "Escape");
      const room = await open(t, { url: link, viewport });
      for (const index of (await formulaRows(page).all()).keys()) {
        if (index > 0) await press(room, "Next formula");
        faults.push(...(await faultsOfViews(room, `${screen} ${model} ${index + 1}`, "body", least)));
        assert(await room.evaluate(() => document.documentElement.scrollHeight <= innerHeight));
        count++;
      }
      await room.close();
    }
    assert.deepEqual(faults, []);
    assert(count > 60);
  });
}
