import assert from "node:assert/strict";
import { test } from "node:test";
import {
  PHONE, assertAccessible, click, dropFile, editor, expectCount, expectText, formulaRows, open, openTab, paste, present, press,
  pressKeys, readingFaults, reload, saved, share, verdict,
} from "./harness/index.mjs";

const SHOP = `/* A shop */
mtype = { order, parcel };
chan counter = [0] of { mtype };
bool served, ringing;

active proctype Client() {
  counter ! order;
  counter ? parcel;
  served = true;
  printf("thanks <b>\\n")
}

active proctype Shop() {
  counter ? order;
  if
  :: counter ! parcel
  :: served
  fi
}

active proctype Bell() {
  do :: ringing = !ringing od
}

ltl arrives { <> served }
`;

const STUCK = SHOP.replace("counter ? parcel", "counter ? order").replace("do :: ringing = !ringing od", "ringing = true");

test("a Promela file is checked, made fair, saved, shared and undone", async (t) => {
  const page = await open(t);
  await dropFile(page.locator("main"), "shop.pml", SHOP);
  await verdict(page, "fails");
  await expectCount(formulaRows(page), 3);
  await expectText(editor(page, "Model").locator(".tok-keyword").first(), /^mtype$/);
  assert.equal((await saved(page, "Promela file, as written")).text, SHOP);

  await press(page, "Assume it");
  await verdict(page, "holds");
  await reload(page);
  assert(await page.getByRole("checkbox", { name: "Weak fairness" }).isChecked());
  assert.equal(await verdict(await open(t, { url: await share(page) })), "holds");
  await click(page.getByRole("checkbox", { name: "Weak fairness" }));
  await verdict(page, "fails");
  await pressKeys(page, "ControlOrMeta+z");
  await verdict(page, "holds");

  await openTab(page, "Equivalence");
  await paste(editor(page, "Compare with"), "<> (served == true)");
  await expectText(page.locator(".finding"), /^✓ Equivalent\./);

  await paste(editor(page, "Formula"), "AG !served");
  await verdict(page, "fails");
  await openTab(page, "Simulate");
  for (const move of [/counter ! order/, /counter ! parcel/, /served = true/, /printf/]) {
    await click(page.getByRole("list", { name: "Next state" }).getByRole("button", { name: move }));
  }
  await expectText(page.getByRole("group", { name: "Printed so far" }), /^thanks <b>\n$/);
  await assertAccessible(page);
});

test("a deadlock is stepped through its lines, its chart and its program graph", async (t) => {
  const page = await open(t);
  await paste(editor(page, "Model"), STUCK);
  await click(formulaRows(page).filter({ hasText: "end states" }));
  await verdict(page, "fails");
  await expectText(page.locator(".why"), /Client waits on line 8 for counter \? order/);

  await openTab(page, "Chart");
  const chart = page.getByRole("group", { name: "Message sequence chart" });
  await expectCount(chart.locator(".link"), 1);
  await pressKeys(page, "PageDown", "PageDown");
  await expectText(page.locator(".cm-line[data-step=taken]").first(), /counter ! order/);
  assert.deepEqual(await readingFaults(page, ".chart", { text: 12 }), []);
  await assertAccessible(page);
  assert.match((await saved(page, "Chart as SVG")).text, />counter!order</);

  await openTab(page, "Graph");
  await press(page, "Program graph");
  assert.match((await saved(page, "Program graph as TikZ")).text, /line 8/);

  await openTab(page, "Chart");
  const phone = await open(t, { url: await share(page), viewport: PHONE });
  await expectCount(phone.locator(".chart .link"), 1);
  assert(await phone.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await present(page);
  await pressKeys(page, "ArrowRight", "ArrowRight");
  await expectText(page.locator(".cm-line[data-step=blocking]").first(), /counter \? order/);
  assert.deepEqual(await readingFaults(page, ".chart", { text: 16 }), []);
  const middles = (all) => all.map((own) => own.getBoundingClientRect()).map((box) => box.left + box.width / 2);
  const [names, lifelines] = await Promise.all([".chart-names b", ".lifeline"].map((own) => page.locator(own).evaluateAll(middles)));
  assert(names.length === 3 && names.every((x, nth) => Math.abs(x - lifelines[nth]) < 2), `${names} over ${lifelines}`);
});
