// The worker: slow answers, stopping, crashes and large models.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button, choose, click, door, dropFile, editor, expectCount, expectText, idle, load, open, press, profile, site,
  started, steps, textOf, type, verdict,
} from "./harness/index.mjs";

/** A page whose worker the test can reach, and can keep from hearing its requests. */
async function withControlledWorker(t) {
  const page = await (await profile(t, { expectedErrors: /provoked/ })).newPage();
  await page.addInitScript(() => {
    globalThis.workers = [];
    globalThis.Worker = class extends Worker {
      constructor(...parameters) {
        super(...parameters);
        globalThis.workers.push(this);
      }
      postMessage(...message) {
        if (!globalThis.deaf) super.postMessage(...message);
      }
    };
  });
  await page.goto(site);
  await started(page);
  await load(page, door("ef(light)"), "holds");
  await expectCount(steps(page), 4);
  return page;
}

/** Waits for earlier work first, or one of its requests would be the one that is never answered. */
async function deafen(page, deaf) {
  await idle(page);
  await page.evaluate((deaf) => (globalThis.deaf = deaf), deaf);
}

async function withLongWork(t) {
  const page = await withControlledWorker(t);
  await deafen(page, true);
  await type(editor(page, "Formula"), "af(light)");
  await button(page, "Stop").waitFor();
  return page;
}

test("long work shows no stale verdict, and can be stopped and tried again", async (t) => {
  const page = await withLongWork(t);
  await verdict(page, "pending");
  await press(page, "Stop");
  await expectText(page.getByRole("status"), /Stopped/);
  await deafen(page, false);
  await press(page, "Check again");
  await verdict(page, "fails");
});

test("exploring an SMV model shows the states found, and can be stopped and tried again", async (t) => {
  const page = await withControlledWorker(t);
  await load(page, "MODULE main VAR x : 0..1;\nSPEC EF x = 2", "fails");
  await deafen(page, true);
  await editor(page, "Model").fill("MODULE main VAR x : 0..2;");
  await button(page, "Stop").waitFor();
  await page.evaluate(() => globalThis.workers.at(-1).dispatchEvent(new MessageEvent("message", { data: { progress: 65536, countsStates: true } })));
  await page.getByText("Exploring: 65,536 states").waitFor();
  await press(page, "Stop");
  await expectText(page.getByRole("status"), /Stopped/);
  await deafen(page, false);
  await type(editor(page, "Formula"), "EF x = 2 ");
  await verdict(page, "holds");
});

test("a crashed worker is replaced, with the text intact", async (t) => {
  const page = await withLongWork(t);
  await page.evaluate(() => {
    globalThis.deaf = false;
    globalThis.workers.at(-1).dispatchEvent(new ErrorEvent("error", { message: "provoked" }));
  });
  await verdict(page);
  assert.equal(await textOf(editor(page, "Formula")), "af(light)");
  await type(editor(page, "Formula"), "ex(ex(light))");
  await verdict(page, "holds");
});

test("a generated model too large for a draft or a link says so, and its proof unfolds", async (t) => {
  const page = await open(t);
  await choose(page, "Examples", "Generate…");
  await page.getByRole("radio", { name: /Sparse/ }).check();
  await page.getByRole("spinbutton", { name: "States" }).fill("20000");
  await press(page, "Generate");
  await page.locator(".model-pane").getByText("20,000 states").waitFor();
  await verdict(page, "holds");
  await page.getByText("too large to edit here, and for a draft or a link").waitFor();
  await press(page, "Fold all");
  await expectText(steps(page), /AG EF q/);
  await click(steps(page));
  await steps(page).nth(2).waitFor();
  await press(page, "Share");
  await expectText(page.getByRole("alert"), /too large for a link/);
});

test("a file that is being read shows no verdict of the work before, which Stop brings back", async (t) => {
  const page = await withControlledWorker(t);
  await deafen(page, true);
  await dropFile(editor(page, "Model"), "slow.txt", "[[a, [a]]]. [[a, [p]]]. a. p.");
  await page.getByRole("progressbar", { name: "Reading the model" }).waitFor();
  await verdict(page, "pending");
  await deafen(page, false);
  await press(page, "Stop");
  await verdict(page, "holds");
  assert.equal(await textOf(editor(page, "Formula")), "ef(light)");
});

test("a small proof unfolds without the worker, always on the model as it is now", async (t) => {
  const page = await withControlledWorker(t);
  for (const next of ["b", "c"]) {
    await load(page, `[[a, [${next}]], [b, [b]], [c, [c]]]. [[a, []], [b, [p]], [c, [p]]]. a. ex(p).`, "holds");
    await press(page, "Fold all");
    await page.locator(".graph-pane[aria-busy=false] .stem").waitFor();
    await expectCount(page.locator("[aria-busy=true]"), 0);
    await deafen(page, true);
    await click(steps(page));
    await expectText(steps(page).nth(1), new RegExp(`^${next} ⊢ p`));
    await deafen(page, false);
  }
});
