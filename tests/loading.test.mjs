import assert from "node:assert/strict";
import { test } from "node:test";
import { browser, profile, site, verdict } from "./harness/index.mjs";
import { FIRST_VISIT_BUDGET, firstVisit } from "./harness/weight.mjs";

const needsRelease = { skip: process.env.UNFOLD_PROFILE !== "release" && "needs the release build" };

test("a first visit loads at most 600 KB gzipped", needsRelease, async (t) => {
  const { files, total } = await firstVisit(await browser());
  t.diagnostic(`${total} bytes: ${JSON.stringify(files)}`);
  assert(files["unfold.wasm"] > 0);
  assert(total <= FIRST_VISIT_BUDGET, `${total} bytes`);
});

test("a host that does not know the type of wasm files will do", async (t) => {
  const page = await (await profile(t)).newPage();
  await page.route("**/*.wasm*", async (route) => route.fulfill({ response: await route.fetch(), contentType: "text/plain" }));
  await page.goto(site);
  assert.notEqual(await verdict(page), "error");
});

for (const file of ["unfold.wasm", "page.js"]) {
  test(`a host that lacks ${file} gets a message, not an empty page`, async (t) => {
    const page = await (await profile(t, { expectedErrors: /404/ })).newPage();
    await page.route(`**/${file}*`, (route) => route.fulfill({ status: 404 }));
    await page.goto(site);
    assert.match(await page.getByRole("alert").innerText(), /could not start/);
  });
}

test("a module that is cut short gets a message, not an endless wait", async (t) => {
  const page = await (await profile(t, { expectedErrors: /Error/ })).newPage();
  await page.route("**/*.wasm*", async (route) => {
    const body = await (await route.fetch()).body();
    await route.fulfill({ body: body.subarray(0, 100_000) });
  });
  await page.goto(site);
  assert.match(await page.getByRole("alert").innerText(), /could not start/);
});

test("a browser without WebAssembly is told so", async (t) => {
  const page = await (await profile(t, { expectedErrors: /WebAssembly/ })).newPage();
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.goto(site);
  assert.match(await page.getByRole("alert").innerText(), /needs WebAssembly/);
});

test("a browser without JavaScript is told so", async (t) => {
  const page = await (await profile(t, { javaScriptEnabled: false })).newPage();
  await page.goto(site);
  assert.match(await page.locator(".starting:visible").innerText(), /needs JavaScript/);
});
