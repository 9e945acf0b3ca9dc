// Each view is accessible in light and dark, and fits each screen. The screenshots are for people.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  DESKTOP, LAPTOP, PHONE, assertAccessible, button, choose, door, expectCount, load, open, openTab, present, press,
  pressKeys, screenshot, steps, verdict,
} from "./harness/index.mjs";

/** Each goes on from where the one before left the page. */
const VIEWS = {
  proof: (page) => expectCount(steps(page), 4),
  async short(page) {
    await press(page, "Short proof");
    await press(page, "Unfold all");
  },
  async lecture(page) {
    await press(page, "Tree");
    await present(page);
    await button(page, "Exit").waitFor();
  },
  whatIf: (page) => press(page, "What if?"),
  async labelling(page) {
    await press(page, "Put it back");
    await press(page, "Exit");
    await openTab(page, "Labelling");
    for (let i = 0; i < 2; i++) await press(page, "Step forward");
    await page.getByText("Step 3 of").waitFor();
  },
  async proving(page) {
    await openTab(page, "Prove it");
    await press(page, "Prove that it holds");
    await press(page, "Rule EF2");
    await press(page, "Rule EF2");
    await button(page, "Successor brewing").waitFor();
  },
  async mistake(page) {
    await load(page, door("ef(light, dark)").replace("shut, wide]", "shut, wdie]"), "error");
    await expectCount(page.locator(".problem"), 2);
  },
  async exercise(page) {
    await choose(page, "Course", "4. Possibly: EF");
    await press(page, "Check my answer");
    await page.getByText("is not marked, but satisfies it").waitFor();
  },
  help: (page) => press(page, "Help"),
  async teaching(page) {
    await pressKeys(page, "Escape");
    await press(page, "Teach…");
  },
  async saving(page) {
    await pressKeys(page, "Escape");
    await choose(page, "Examples", "A server");
    await verdict(page, "holds");
    await press(page, "Save");
  },
};

/** Buttons that stick out of the screen sideways, other than those in a part that scrolls or pans. */
function strayButtons() {
  const isStray = (element) => {
    const box = element.getBoundingClientRect();
    return box.width > 0 && (box.left < 0 || box.right > innerWidth) && !element.closest(".labels, .graph-pane");
  };
  return [...document.querySelectorAll("button")].filter(isStray).map((element) => element.textContent);
}

for (const [screen, viewport, colorScheme] of [["laptop", LAPTOP, "light"], ["phone", PHONE, "light"], ["desktop", DESKTOP, "dark"]]) {
  test(`every view is accessible and fits a ${screen}, in ${colorScheme}`, async (t) => {
    const page = await open(t, { viewport, colorScheme });
    const faults = [];
    for (const [name, show] of Object.entries(VIEWS)) {
      await show(page);
      await expectCount(page.locator(".stale"), 0);
      await screenshot(page, `${screen}-${name}`, { fullPage: true });
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) faults.push(`${name} is too wide`);
      faults.push(...(await page.evaluate(strayButtons)).map((text) => `${name}: "${text}" sticks out`));
      await assertAccessible(page).catch((error) => faults.push(`${name}: ${error.actual}`));
    }
    assert.deepEqual(faults, []);
  });
}
