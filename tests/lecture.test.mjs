// Lecture mode, and the links that open it.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  PROJECTOR, button, clipboard, door, editor, eventually, expectCount, expectText, load, open, screenshot, site, steps, tab,
  verdict,
} from "./harness/index.mjs";

test("Present goes full screen, in large type, and the keys step the proof", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, door("ef(light)"), "holds");
  await button(page, "Present").click();
  await eventually(async () => assert(await page.evaluate(() => document.fullscreenElement !== null)));
  assert(!(await editor(page, "Model").isVisible()));
  for (const [key, count] of [["ArrowRight", 2], [" ", 3], ["PageDown", 4], ["PageUp", 3], ["ArrowLeft", 2]]) {
    await page.keyboard.press(key);
    await expectCount(steps(page), count);
  }
  assert((await steps(page).first().evaluate((step) => parseFloat(getComputedStyle(step).fontSize))) >= 24);

  await tab(page, "Labelling").click();
  await page.getByText("Step 1 of").waitFor();
  await page.keyboard.press(" ");
  await page.getByText("Step 2 of").waitFor();
  await page.keyboard.press("Escape");
  await editor(page, "Model").waitFor();
});

test("a lecture link opens at its step, with its title and note, and the verdict hidden", async (t) => {
  const page = await open(t);
  await load(page, `${door("af(light)")}ef(light).`, "fails");
  await button(page, "Step forward").click();
  await expectCount(steps(page), 3);
  await button(page, "Teach…").click();
  await page.getByLabel("Title").fill("A <door>");
  await page.getByLabel("Note").fill("Must it open?");
  await page.getByLabel("Hide each verdict").check();
  await button(page, "Copy lecture link").click();
  await page.getByText("Link copied").waitFor();

  const room = await open(t, { url: await clipboard(page), viewport: PROJECTOR });
  await expectText(room.getByRole("banner"), /A <door>Must it open\?/);
  await expectText(room.locator(".echo"), /shut ⊨ AF light \?/);
  await verdict(room, "pending");
  assert.doesNotMatch(await room.locator("body").innerText(), /Fails|Refutation|Counterexample|Why not/);
  await room.keyboard.press("PageDown");
  await verdict(room, "fails");
  await expectCount(steps(room), 3);
  await screenshot(room, "lecture");
  await button(room, "Next formula").click();
  await expectText(room.getByRole("status"), /Hidden/);
});

test("the iframe form steps in a course page, and stores nothing", async (t) => {
  const page = await open(t);
  await verdict(page, "holds");
  await button(page, "Teach…").click();
  await button(page, "Copy iframe code").click();
  await page.getByText("Link copied").waitFor();
  const code = await clipboard(page);

  const body = `<link rel="icon" href="data:,"><div style="width:760px">${code}</div>`;
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${site}course.html`);
  const frame = page.frameLocator("iframe");
  await expectCount(steps(frame), 4);
  await button(frame, "Fold all").click();
  await expectCount(steps(frame), 1);
  assert.match(await frame.getByRole("link", { name: "Open in Unfold" }).getAttribute("href"), /#v1\./);
  assert.equal(await page.evaluate(() => localStorage.length), 0);
  await screenshot(page, "iframe");
});
