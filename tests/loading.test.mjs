import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import {
  button, dist, door, editor, expectCount, expectText, load, open, openTab, press, profile, site, steps, textOf, type, verdict,
} from "./harness/index.mjs";

const needsRelease = { skip: process.env.UNFOLD_PROFILE !== "release" && "needs the release build" };

test("a release keeps the files that its panics name, but not the builder's home folder", needsRelease, () => {
  const [release] = fs.readdirSync(path.join(dist, "assets"));
  const module = fs.readFileSync(path.join(dist, "assets", release, "unfold.wasm"), "latin1");
  assert(/crates[/\\]\w+[/\\]src[/\\]\w+\.rs/.test(module));
  assert(!module.includes(path.join(os.homedir(), ".cargo")));
});

test("a first visit has its verdict and its proof from one module, and the engines load once, as they stream", async (t) => {
  const page = await (await profile(t)).newPage();
  await page.addInitScript(() => delete WebAssembly.compile);
  const modules = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && modules.push(path.basename(request.url())));
  await page.goto(site);
  await verdict(page, "holds");
  await press(page, "Fold all");
  await expectCount(steps(page), 1);
  assert.deepEqual(modules, ["unfold.wasm"]);
  await load(page, door("G light"), "fails");
  await load(page, "MODULE main VAR x : 0..1;\nSPEC EF x = 1", "holds");
  assert.deepEqual(modules, ["unfold.wasm", "engines.wasm"]);
});

test("engines that do not load are said so, cost no work, and can be tried again", async (t) => {
  const page = await open(t, { expectedErrors: /404/ });
  await page.route("**/engines.wasm", (route) => route.fulfill({ status: 404 }));
  await load(page, door("ef(light)"), "holds");
  await openTab(page, "Satisfiability");
  await button(page, "Try again").waitFor();
  await type(editor(page, "Formula"), "af(light)");
  await verdict(page, "fails");
  await editor(page, "Formula").fill("G light");
  await verdict(page, "error");
  await expectText(page.getByRole("status"), /did not load.*404/);
  assert.equal(await textOf(editor(page, "Formula")), "G light");
  await page.unrouteAll();
  await press(page, "Check again");
  await verdict(page, "fails");
});

test("while the engines load, work can be stopped or replaced", async (t) => {
  const page = await open(t);
  await load(page, door("ef(light)"), "holds");
  let arrive;
  const arrival = new Promise((resolve) => (arrive = resolve));
  await page.route("**/engines.wasm", (route) => arrival.then(() => route.continue()));
  await editor(page, "Formula").fill("F light");
  await button(page, "Stop").click();
  await expectText(page.getByRole("status"), /Stopped/);
  await button(page, "Check again").click();
  await button(page, "Stop").waitFor();
  await editor(page, "Formula").fill("F !light");
  arrive();
  await verdict(page, "holds");
});

test("a host that does not know the type of wasm files will do", async (t) => {
  const page = await (await profile(t)).newPage();
  await page.route("**/*.wasm", async (route) => route.fulfill({ response: await route.fetch(), contentType: "text/plain" }));
  await page.goto(site);
  await verdict(page, "holds");
});

for (const file of ["unfold.wasm", "page.js", "host.js", "engine.js"]) {
  test(`a host that lacks ${file} gets a message, not an empty page`, async (t) => {
    const page = await (await profile(t, { expectedErrors: /404|Failed to fetch/ })).newPage();
    await page.route(`**/${file}*`, (route) => route.fulfill({ status: 404 }));
    await page.goto(site);
    assert.match(await page.getByRole("alert").innerText(), /could not start/);
  });
}

test("a module that is cut short gets a message, not an endless wait", async (t) => {
  const page = await (await profile(t, { expectedErrors: /Error/ })).newPage();
  await page.route("**/*.wasm", async (route) => {
    const body = await (await route.fetch()).body();
    await route.fulfill({ body: body.subarray(0, body.length / 2), contentType: "application/wasm" });
  });
  await page.goto(site);
  assert.match(await page.getByRole("alert").innerText(), /could not start/);
});

test("a browser without WebAssembly is told so", async (t) => {
  const page = await (await profile(t)).newPage();
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.goto(site);
  assert.match(await page.getByRole("alert").innerText(), /needs WebAssembly/);
});

test("a browser without light-dark() is told to update, and the page does not start over the advice", async (t) => {
  const page = await (await profile(t)).newPage();
  await page.addInitScript(() => {
    const { supports } = CSS;
    CSS.supports = (...query) => !query.join().includes("light-dark(") && supports(...query);
    globalThis.fetch = () => {
      globalThis.hasStarted = true;
    };
  });
  // The page's script has run by the time it has loaded.
  await page.goto(site);
  assert.match(await page.getByRole("alert").innerText(), /Update your browser/);
  assert.equal(await page.evaluate(() => globalThis.hasStarted), undefined);
});

test("a browser without JavaScript is told so", async (t) => {
  const page = await (await profile(t, { javaScriptEnabled: false })).newPage();
  await page.goto(site);
  assert.match(await page.locator(".starting:visible").innerText(), /needs JavaScript/);
});
