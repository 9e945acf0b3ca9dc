// Every tab, on models that are not in the gallery.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, PROJECTOR, load, open, openTab, readingFaults, screenshot } from "./harness/index.mjs";
import { OWN_MODELS, everyTab } from "./harness/tabs.mjs";

const NETBOOK = { width: 1024, height: 600 };

/** Runs in the page: the controls and texts of the open tab that lie outside it, or in a part too low to read. */
function misplaced() {
  const panel = document.querySelector(".panel");
  const parts = panel.querySelectorAll(".tree-viewport, .short-proof, .labels, .timeline, .rewrites");
  const isLow = (part) => part.clientHeight < Math.min(part.scrollHeight, 64);
  const faults = [...parts].filter(isLow).map((part) => `${part.className} is ${part.clientHeight} px high`);
  if (panel.scrollWidth > panel.clientWidth + 1) faults.push("the tab scrolls sideways");
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  return faults;
}

for (const name of ["arrows", "smv"]) {
  test(`every tab of a model in ${name} fits a projector, a low screen and a phone`, async (t) => {
    const page = await open(t);
    await load(page, OWN_MODELS[name]);
    const faults = [];
    for await (const tab of everyTab(page)) {
      for (const viewport of [PHONE, NETBOOK, PROJECTOR]) {
        await page.setViewportSize(viewport);
        await page.locator(".workspace").evaluate((workspace) => workspace.scrollIntoView({ block: "end" }));
        const within = ".workspace :is(.tabs, .toolbar, .tree-pane, .short-proof, .commentary, .palette)";
        const found = [...(await readingFaults(page, within)), ...(await page.evaluate(misplaced))];
        if (found.length > 0) await screenshot(page, `fit ${viewport.width} ${name} ${tab}`);
        faults.push(...found.map((fault) => `${viewport.width} ${tab}: ${fault}`));
      }
    }
    assert.deepEqual(faults, []);
  });
}

/** Runs in the page: the texts in which a name in Hebrew or Arabic is drawn to the right of what follows it. */
function reversed() {
  const faults = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  let last;
  for (let node; (node = walker.nextNode()); ) {
    const line = node.parentElement.closest("p, li, div, th, td, button, text");
    for (const { index, 0: word } of node.data.matchAll(/[\u0590-\u08ff]+/g)) {
      const range = document.createRange();
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      const box = range.getBoundingClientRect();
      const isBeside = last?.line === line && Math.abs(box.top - last.box.top) < box.height / 2;
      if (isBeside && box.width > 0 && box.left < last.box.left) faults.push(line.textContent);
      if (box.width > 0 && !node.parentElement.closest(".unseen")) last = { line, box };
    }
  }
  return faults;
}

test("names in Hebrew or Arabic leave the signs between them in order", async (t) => {
  const page = await open(t);
  await load(page, OWN_MODELS.hebrew);
  const faults = new Set();
  for await (const tab of everyTab(page)) {
    for (const text of await page.evaluate(reversed)) faults.add(`${tab}: ${text}`);
  }
  assert.deepEqual([...faults], []);
  await page.addStyleTag({ content: "* { unicode-bidi: normal !important; }" });
  await openTab(page, "Explanation");
  assert.notDeepEqual(await page.evaluate(reversed), []);
});

test("the bundled font has the letters of the rewriting rules", async (t) => {
  const page = await open(t);
  const widths = (fallback) =>
    page.evaluate((fallback) => {
      const context = document.createElement("canvas").getContext("2d");
      context.font = `100px "Unfold Math", ${fallback}`;
      return Array.from("αβγδφψ", (letter) => context.measureText(letter).width);
    }, fallback);
  assert.deepEqual(await widths("monospace"), await widths("serif"));
});
