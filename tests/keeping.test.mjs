// Links and drafts: nothing that was typed is lost.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import zlib from "node:zlib";
import {
  choose, click, door, editor, eventually, expectCount, expectText, load, open, press, reload, root, share, site,
  started, steps, textOf, type, verdict,
} from "./harness/index.mjs";

const frozen = (name) => fs.readFileSync(path.join(root, "crates/workbook/tests/frozen", name), "utf8").trim();
const formula = (page, pattern) => expectText(editor(page, "Formula"), pattern);

test("a reload keeps the work, even a broken model", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  await press(page, "Fold all");
  await click(steps(page));
  await expectCount(steps(page), 2);
  await reload(page);
  await expectCount(steps(page), 2);

  await type(editor(page, "Model"), "[[half");
  await reload(page);
  assert.equal(await textOf(editor(page, "Model")), "[[half");
});

test("a link leaves the draft alone, and edits of it survive a reload", async (t) => {
  const page = await open(t);
  await verdict(page, "holds");
  const link = await share(page);
  await load(page, door("af(light)"), "fails");

  await page.goto(link);
  await formula(page, /EF coffee/);
  await reload(page);
  await type(editor(page, "Formula"), "ex(tea)");
  await reload(page);
  await formula(page, /ex\(tea\)/);

  await choose(page, "Open", "Earlier work…");
  await click(page.getByRole("button", { name: /af\(light\)/ }));
  await verdict(page, "fails");
  await reload(page);
  await formula(page, /af\(light\)/);
});

test("two tabs on one draft keep both their edits", async (t) => {
  const first = await open(t);
  await load(first, door("light"), "fails");
  const second = await first.context().newPage();
  await second.goto(site);
  await started(second);
  await type(editor(second, "Formula"), "ex(light)");
  // What one tab stores reaches the other a moment later.
  const storage = (page) => page.evaluate(() => ({ ...localStorage }));
  await eventually(async () => assert.deepEqual(await storage(first), await storage(second)));
  await type(editor(first, "Formula"), "ef(light)");
  await reload(first);
  await reload(second);
  await formula(first, /ef\(light\)/);
  await formula(second, /ex\(light\)/);
});

test("a link that is cut short, too large or too new gets a message, and the work stays", async (t) => {
  const page = await open(t);
  await load(page, door("af(light)"), "fails");
  const link = await share(page);
  const bomb = zlib.deflateSync(Buffer.alloc(200_000_000, " ")).toString("base64url");
  for (const [bad, message] of [[link.slice(0, -20), /cut short/], [`${site}#v1.${bomb}`, /too large/], [`${site}#v3.abc`, /newer/]]) {
    await page.goto("about:blank");
    await page.goto(bad);
    await started(page);
    await expectText(page.getByRole("alert"), message);
    await formula(page, /af\(light\)/);
  }
});

test("a browser that cannot store says so once, and the page goes on working", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await load(page, door("ef(light)"), "holds");
  await expectText(page.getByRole("alert"), /could not store/);
  await press(page, "Dismiss");
  await type(editor(page, "Formula"), "light");
  await verdict(page, "fails");
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("a stored link and a stored draft of version 1 open", async (t) => {
  const linked = await open(t, { url: frozen("link-v1.txt") });
  await expectText(linked.getByRole("heading", { level: 1 }), /Doors/);

  const page = await open(t);
  await page.evaluate((draft) => localStorage.setItem("unfold.draft.1766000000000-1", draft), frozen("draft-v1.txt"));
  await reload(page);
  await page.getByRole("heading", { name: "Doors" }).waitFor();
});

for (const granted of [true, false]) {
  test(`lasting storage is asked for once there is a draft, and ${granted ? "a yes is not mentioned" : "a no is told"}`, async (t) => {
    const page = await open(t);
    await page.evaluate((granted) => {
      globalThis.requests = 0;
      navigator.storage.persist = async () => (globalThis.requests++, granted);
    }, granted);
    const note = page.getByText("This browser may erase drafts.");
    await expectCount(note, 0);
    await type(editor(page, "Formula"), "ef(tea)");
    assert.equal(await page.evaluate(() => globalThis.requests), 1);
    await expectCount(note, granted ? 0 : 1);
    await choose(page, "Open", "Earlier work…");
    await expectCount(page.getByRole("dialog").getByText("has not promised to keep drafts"), granted ? 0 : 1);
  });
}
