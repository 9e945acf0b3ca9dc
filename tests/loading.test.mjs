import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";
import { dist, profile, site, verdict } from "./harness/index.mjs";

const needsRelease = { skip: process.env.UNFOLD_PROFILE !== "release" && "needs the release build" };

test("a release keeps the files that its panics name, but not the builder's home folder", needsRelease, () => {
  const [release] = fs.readdirSync(path.join(dist, "assets"));
  const module = fs.readFileSync(path.join(dist, "assets", release, "unfold.wasm"), "latin1");
  assert(/crates[/\\]\w+[/\\]src[/\\]\w+\.rs/.test(module));
  assert(!module.includes(path.join(os.homedir(), ".cargo")));
});

test("the module is compiled as it streams", async (t) => {
  const page = await (await profile(t)).newPage();
  await page.addInitScript(() => delete WebAssembly.compile);
  await page.goto(site);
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
