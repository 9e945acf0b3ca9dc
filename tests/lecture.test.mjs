// Lecture mode, and the links that open it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { modelMatches, positions, state } from "./harness/graph.mjs";
import {
  PROJECTOR, choose, click, clipboard, door, editor, expectCount, expectText, load, open, openTab, paste, present, press,
  pressKeys, screenshot, site, steps, textOf, verdict,
} from "./harness/index.mjs";

test("Present goes full screen, in large type, and the keys step the proof", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, door("ef(light)"), "holds");
  await press(page, "Fold all");
  await present(page);
  await editor(page, "Model").waitFor({ state: "hidden" });
  for (const [key, count] of [["ArrowRight", 2], [" ", 3], ["PageDown", 4], ["PageUp", 3], ["ArrowLeft", 2]]) {
    await pressKeys(page, key);
    await expectCount(steps(page), count);
  }
  assert((await steps(page).first().evaluate((step) => parseFloat(getComputedStyle(step).fontSize))) >= 24);

  await openTab(page, "Labelling");
  await page.getByText("Step 1 of").waitFor();
  await pressKeys(page, " ");
  await page.getByText("Step 2 of").waitFor();
  await pressKeys(page, "Escape");
  await editor(page, "Model").waitFor();
});

test("a lecture link opens at its step, with its title and note, and the verdict hidden", async (t) => {
  const page = await open(t);
  await load(page, `${door("af(light)")}ef(light).`, "fails");
  await press(page, "Fold all");
  await press(page, "Step forward");
  await expectCount(steps(page), 3);
  await press(page, "Teach…");
  await page.getByLabel("Title").fill("A <door>");
  await page.getByLabel("Note").fill("Must it open?");
  await page.getByLabel("Hide each verdict").check();
  await press(page, "Copy lecture link");
  await page.getByText("Link copied").waitFor();

  const room = await open(t, { url: await clipboard(page), viewport: PROJECTOR });
  await expectText(room.getByRole("banner"), /A <door>Must it open\?/);
  await expectText(room.locator(".echo"), /shut ⊨ AF light \?/);
  await verdict(room, "pending");
  assert.doesNotMatch(await room.locator("body").innerText(), /Fails|Refutation|Counterexample|Why not/);
  await pressKeys(room, "PageDown");
  await verdict(room, "fails");
  await expectCount(steps(room), 3);
  await screenshot(room, "lecture");
  await press(room, "Next formula");
  await expectText(room.getByRole("status"), /Hidden/);
});

test("the iframe form steps in a course page, and stores nothing", async (t) => {
  const page = await open(t);
  await verdict(page, "holds");
  await press(page, "Teach…");
  await press(page, "Copy iframe code");
  await page.getByText("Link copied").waitFor();
  const code = await clipboard(page);

  const body = `<link rel="icon" href="data:,"><div style="width:760px">${code}</div>`;
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${site}course.html`);
  const frame = page.frameLocator("iframe");
  await expectCount(steps(frame), 4);
  await press(frame, "Fold all");
  await expectCount(steps(frame), 1);
  assert.match(await frame.getByRole("link", { name: "Open in Unfold" }).getAttribute("href"), /#v2\./);
  assert.equal(await page.evaluate(() => localStorage.length), 0);
  await screenshot(page, "iframe");
});

test("the clicker counts the steps, and goes on to the next formula and back", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, `${door("ef(light)")}ax(light).`, "holds");
  await press(page, "Fold all");
  await present(page);
  for (const step of [0, 1, 2, 3, 4]) {
    await page.getByText(`Step ${step} of 4`).waitFor();
    await pressKeys(page, "PageDown");
  }
  await page.getByText("Formula 2 of 2").waitFor();
  await verdict(page, "fails");
  await expectCount(steps(page), 1);
  await pressKeys(page, "PageUp");
  await page.getByText("Formula 1 of 2").waitFor();
  await page.getByText("Step 4 of 4").waitFor();
});

test("the graph keeps its layout in a lecture, and in its link", async (t) => {
  const page = await open(t);
  await choose(page, "Examples", "A server");
  await press(page, "Tidy");
  const inEditor = await positions(page);
  await press(page, "Teach…");
  await press(page, "Copy lecture link");
  await page.getByText("Link copied").waitFor();
  assert.deepEqual(await positions(await open(t, { url: await clipboard(page), viewport: PROJECTOR })), inEditor);
  await pressKeys(page, "Escape");
  await present(page);
  assert.deepEqual(await positions(page), inEditor);
});

test("a lecture tries another atom, edge or formula, and puts it back or keeps it", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, door("af(light)"), "fails");
  await present(page);
  await press(page, "What if?");
  await click(state(page, "ajar").locator(".outline"));
  await press(page, "light");
  await verdict(page, "holds");
  await paste(editor(page, "Formula"), "AG light");
  await verdict(page, "fails");
  await press(page, "Put it back");
  await expectText(page.locator(".echo"), /AF light/);
  await verdict(page, "fails");

  await press(page, "What if?");
  await click(state(page, "ajar").locator(".outline"));
  await press(page, "Delete the edge to shut");
  await verdict(page, "holds");
  await press(page, "Keep it");
  await press(page, "Exit");
  await modelMatches(page, /\[ajar, \[wide\]\][^]*\[ajar, \[\]\]/);
  assert.equal(await textOf(editor(page, "Formula")), "af(light)");
});

test("the clicker works whatever was clicked last", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, "a -> a, b\nb -> a\nb: p\nfair p\ncheck AG EF p", "holds");
  await press(page, "Fold all");
  await present(page);
  const counter = page.locator(".step-counter");
  const clicks = [
    () => click(page.getByRole("checkbox")),
    () => click(page.locator(".constraints .math").last()),
    () => click(page.locator(".subformulas")),
    () => press(page, "What if?"),
    () => click(state(page, "b").locator(".outline")),
    () => press(page, "Put it back"),
  ];
  for (const [index, act] of clicks.entries()) {
    await act();
    for (const [forward, back] of [["ArrowRight", "ArrowLeft"], [" ", "PageUp"]]) {
      await pressKeys(page, forward);
      await expectText(counter, /Step 1 of/).catch((cause) => assert.fail(`click ${index}, ${forward}: ${cause}`));
      await pressKeys(page, back);
      await expectText(counter, /Step 0 of/);
    }
  }
  await press(page, "What if?");
  await click(editor(page, "Formula"));
  await pressKeys(page, "ArrowRight", "PageDown");
  await expectText(counter, /Step 1 of/);
});

test("after a rehearsal a lecture starts from the start, and so can its link", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, `${door("ef(light)")}ex(ex(light)).`, "holds");
  await press(page, "Fold all");
  await present(page);
  // Faster than the page answers.
  for (let presses = 0; presses < 7; presses++) await page.keyboard.press("PageDown");
  await expectText(page.locator(".page"), /Formula 2 of 2[^]*Step 2 of 3/);
  await press(page, "Exit");
  await press(page, "Teach…");
  await page.getByLabel("From the start").check();
  await press(page, "Copy lecture link");
  await page.getByText("Link copied").waitFor();
  const room = await open(t, { url: await clipboard(page) });
  await pressKeys(page, "Escape");
  await present(page);
  await expectText(page.locator(".page"), /Formula 2 of 2[^]*Step 2 of 3/);
  await press(page, "From the start");
  for (const it of [page, room]) await expectText(it.locator(".page"), /Formula 1 of 2[^]*Step 0 of 4/);
});

test("the labelling's current cell is in view at every stage", async (t) => {
  const ring = (count) => Array.from({ length: count }, (_, at) => `s${at} -> s${(at + 1) % count}\n`).join("");
  const isInView = () => {
    const cell = document.querySelector(".labels td.changed") ?? document.querySelector(".labels td.current");
    const { left, top, width, height } = cell.getBoundingClientRect();
    return document.elementFromPoint(left + width / 2, top + height / 2) === cell;
  };
  for (const file of [`${ring(16)}s15: p\ncheck EF p`, `${ring(2)}s1: p\ncheck ${"AX EX ".repeat(7)}p`]) {
    const page = await open(t, { viewport: { width: 1024, height: 600 } });
    await load(page, file);
    await openTab(page, "Labelling");
    await present(page);
    for (const key of [...Array(15).fill("PageDown"), ...Array(15).fill("PageUp")]) {
      await pressKeys(page, key);
      assert(await page.evaluate(isInView), await page.locator(".introduction").textContent());
    }
  }
});
