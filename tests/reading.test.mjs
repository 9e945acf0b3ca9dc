// Reading a proof: the plain answer, the tree's parts and ticks, and the short proof.

import assert from "node:assert/strict";
import { test } from "node:test";
import { states } from "./harness/graph.mjs";
import {
  PHONE, SEQUENTS, button, choose, click, door, editor, expectCount, expectText, load, open, openTab, paste, press, readingFaults,
  saved, screenshot, selectedStep, share, steps,
} from "./harness/index.mjs";

/** Six states that are in no example. */
const CASH_MACHINE = `[[ready, [card]], [card, [pin, ready]], [pin, [menu, card, swallowed]], [menu, [cash, ready]],
 [cash, [menu, ready]], [swallowed, [ready]]].
[[ready, [ready]], [card, [inserted]], [pin, [inserted]], [menu, [inserted]], [cash, [inserted]], [swallowed, []]].
ready. AG (inserted -> EF ready).`;

async function mutualExclusion(t) {
  const page = await open(t);
  await choose(page, "Examples", "Mutual exclusion");
  return page;
}

test("a verdict has its formula in English and its reason, which is hidden with it", async (t) => {
  const page = await mutualExclusion(t);
  await paste(editor(page, "Formula"), "AG (t1 -> AF c1)");
  await expectText(page.locator(".english"), /On every path, whenever t1 holds, c1 must come/);
  await expectText(page.locator(".why"), /After nn → tn, t1 holds, but the path can circle tn → tt → tc for ever without c1/);
  await openTab(page, "Prove it");
  await expectText(page.locator(".english"), /whenever t1 holds/);
  await expectCount(page.getByText("can circle"), 0);
});

test("a typed model's whole tree fits, also in the whole window and as a picture", async (t) => {
  const page = await open(t);
  await load(page, CASH_MACHINE, "holds");
  assert((await steps(page).count()) > 1);
  await press(page, "Unfold all");
  assert.equal(await button(page, "Unfold all").isEnabled(), false);
  const area = () => page.locator(".tree-viewport").evaluate((viewport) => viewport.clientWidth * viewport.clientHeight);
  const before = await area();
  assert.deepEqual(await readingFaults(page, ".workspace", { [SEQUENTS]: 13 }), []);
  await screenshot(page, "cash machine");
  await press(page, "Fill the window");
  assert((await area()) > 1.8 * before);
  assert.deepEqual(await readingFaults(page, ".workspace", { [SEQUENTS]: 13 }), []);
  await screenshot(page, "cash machine filled");
  assert((await saved(page, "Whole proof as PNG")).bytes.readUInt32BE(16) <= 1200);
});

test("long names become letters, which are defined under the tree and take no room from it", async (t) => {
  const page = await open(t);
  await load(page, CASH_MACHINE.replace(/\b(card|pin|menu|cash|swallowed)\b/g, "$1_of_the_customer"), "holds");
  await press(page, "Unfold all");
  assert.deepEqual(await readingFaults(page, ".workspace", { [SEQUENTS]: 13 }), []);
  assert((await page.locator(".tree-viewport").boundingBox()).height > 280);
  await expectText(page.locator(".tree-viewport .definitions"), /U₁ = \[.*_of_the_customer/);
  assert.match(await page.locator(".step", { hasText: "U₁" }).first().getAttribute("title"), /⊢_\[.*_of_the_customer/);
});

test("a part's name leads to the part, and back", async (t) => {
  const page = await mutualExclusion(t);
  await press(page, "Unfold all");
  const reference = page.locator(".part-reference").first();
  const [name, cited] = [await reference.locator(".math").textContent(), await reference.locator("..").locator(".judgement").textContent()];
  await click(reference);
  await expectText(selectedStep(page).locator(".part-name"), new RegExp(`^${name}$`));
  assert.equal(await selectedStep(page).locator(".judgement").textContent(), cited);
  await click(selectedStep(page).locator(".part-name"));
  await expectCount(selectedStep(page).locator(".part-name", { hasText: name }), 0);
});

test("while stepping, a finished branch is a ticked line that reopens, and the root stays in view", async (t) => {
  const page = await mutualExclusion(t);
  await press(page, "Fold all");
  const isInView = (element) => {
    const { left, top, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(left + 5, top + height / 2));
  };
  const roots = page.getByRole("navigation", { name: "Way from the root" }).getByRole("button").first().or(page.locator("[aria-level='1'] .judgement"));
  for (let step = 1; await button(page, "Step forward").isEnabled(); step++) {
    await press(page, "Step forward");
    assert(await selectedStep(page).locator(".judgement").evaluate(isInView), `step ${step}`);
    assert((await Promise.all((await roots.all()).map((root) => root.evaluate(isInView)))).includes(true), `the root at step ${step}`);
  }
  const ticked = page.locator(".step.finished").first();
  const index = await ticked.getAttribute("data-step");
  await click(ticked.locator(".judgement"));
  await expectCount(page.locator(`.unfolded[aria-selected=true][data-step="${index}"]`), 1);
});

test("the short proof of mutual exclusion is certified, opens in 12 clicks, and is tied to the graph", async (t) => {
  const page = await mutualExclusion(t);
  await press(page, "Short proof");
  await expectText(page.locator(".short-claim").first(), /nn, tn, .* closed under successors/);
  await expectText(page.locator(".sentence"), /^Certified\. The kernel .* 24 lines/);
  const closed = page.locator(".statement[aria-expanded=false]");
  let clicks = 1;
  for (; (await closed.count()) > 0; clicks++) await click(closed.first());
  assert(clicks <= 12);
  await expectCount(page.locator(".short-line"), 24);

  await click(page.getByRole("button", { name: "Line 2", exact: true }).first());
  await expectText(page.locator(".short-line[aria-current]"), /^2\. nt ⊢ AG/);
  await states(page, ".current", ["nt"]);
  const other = await open(t, { url: await share(page) });
  await expectText(other.locator(".short-line[aria-current]"), /^2\. nt ⊢ AG/);
  assert.equal(JSON.parse((await saved(page, "Short proof as JSON")).text).lines.length, 24);
});

for (const [how, options] of [["hover", {}], ["tap", { viewport: PHONE, hasTouch: true }]]) {
  test(`signs and words explain themselves on a ${how}`, async (t) => {
    const page = await open(t, options);
    await load(page, door("ef(light)"), "holds");
    const explains = async (target, pattern) => {
      await target.first()[how]();
      await expectText(page.getByRole("tooltip"), pattern);
    };
    await explains(page.locator(".term", { hasText: "⊢" }), /is a sequent/);
    await explains(page.locator(".term", { hasText: "U" }), /nothing to do with “until”/);
    await explains(page.locator(".tree .rule-name", { hasText: "EF2" }), /successor/);
    await press(page, "Short proof");
    await explains(page.locator(".term", { hasText: "kernel" }), /checks/);
    await paste(editor(page, "Formula"), "AF light");
    await explains(page.locator("[data-explains]", { hasText: "ω" }), /for ever/);
  });
}
