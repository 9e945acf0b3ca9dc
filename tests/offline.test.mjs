import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { writeRelease } from "../web/site/release.mjs";
import { serve } from "../web/site/server.mjs";
import { dist, door, editor, eventually, paste, profile, started, verdict } from "./harness/index.mjs";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "unfold-releases-"));
after(() => fs.rmSync(scratch, { recursive: true }));

/** The built site as another release, which its stylesheet names. */
async function release(name, folder = path.join(scratch, name)) {
  const [hash] = fs.readdirSync(path.join(dist, "assets"));
  const read = (file) => [file, fs.readFileSync(path.join(dist, "assets", hash, file))];
  const assets = Object.fromEntries(fs.readdirSync(path.join(dist, "assets", hash)).map(read));
  assets["page.css"] += `:root{--release:${name}}`;
  const html = fs.readFileSync(path.join(dist, "index.html"), "utf8").replaceAll(`assets/${hash}/`, "assets/");
  await writeRelease(folder, html, assets);
  return folder;
}

const first = await release("first");
const second = await release("second");

async function hosting(t, mounts) {
  const host = await serve(mounts);
  t.after(host.close);
  const expectedErrors = /Failed to (load resource|fetch|update a ServiceWorker)|fetching the script/;
  const context = await profile(t, { origin: host.origin, serviceWorkers: "allow", expectedErrors });
  return {
    /** Opens a tab, and says which release it shows and from which folders it loaded. */
    async visit(address) {
      const page = await context.newPage();
      // Only the service worker may stand in for the host.
      await (await context.newCDPSession(page)).send("Network.clearBrowserCache");
      const folders = new Set();
      page.on("request", (request) => request.url().match(/assets\/\w+/)?.forEach((folder) => folders.add(folder)));
      await page.goto(host.origin + address);
      await started(page);
      await verdict(page);
      assert.equal(folders.size, 1);
      const name = await page.evaluate(() => getComputedStyle(document.body).getPropertyValue("--release"));
      return { page, name, folder: [...folders][0] };
    },
    goOffline: host.close,
  };
}

/** Waits until this tab's release is stored, and is one of `count` in all. */
function stored({ page, folder }, count = 1) {
  return eventually(async () => {
    const { names, active } = await page.evaluate(async () => {
      const { installing, waiting, active } = await navigator.serviceWorker.ready;
      return { names: await caches.keys(), active: !installing && !waiting && active.state };
    });
    assert.equal(active, "activated");
    assert.equal(names.length, count);
    assert(names.some((name) => name.includes(folder)));
  });
}

async function assertChecks(page) {
  await paste(editor(page, "Model"), door("ag(light)"));
  await verdict(page, "fails");
  await paste(editor(page, "Model"), door("ef(light)"));
  await verdict(page, "holds");
}

async function assertEnginesCheck(page) {
  await paste(editor(page, "Model"), door("G light"));
  await verdict(page, "fails");
  await paste(editor(page, "Model"), "MODULE main VAR x : 0..1;\nSPEC EF x = 1");
  await verdict(page, "holds");
}

test("after one visit the page works offline, LTL and SMV too, by any of its addresses", async (t) => {
  const { visit, goOffline } = await hosting(t, { "/lab/": first });
  await stored(await visit("/lab/"));
  goOffline();
  const { page } = await visit("/lab/");
  await assertChecks(page);
  await assertEnginesCheck(page);
  assert.equal((await visit("/lab/index.html?from=course")).name, "first");
});

test("a new release shows on the next visit, while an open tab goes on with its own", async (t) => {
  const mounts = { "/lab/": first };
  const { visit, goOffline } = await hosting(t, mounts);
  const old = await visit("/lab/");
  await stored(old);

  mounts["/lab/"] = second;
  const fresh = await visit("/lab/");
  assert.equal(fresh.name, "second");
  await stored(fresh, 2);
  goOffline();
  assert.equal((await visit("/lab/")).name, "second");

  // The first release is no longer on the host, and its tab needs a new worker, and then the engines.
  await old.page.bringToFront();
  const worker = old.page.workers().at(-1);
  // The page may end the worker before the call has returned.
  const crash = () => worker.evaluate(() => postMessage({ crash: "test" })).catch(() => {});
  await Promise.all([worker.waitForEvent("close"), crash()]);
  await assertChecks(old.page);
  await assertEnginesCheck(old.page);
});

test("only the release before the newest is kept", async (t) => {
  const mounts = {};
  const { visit } = await hosting(t, mounts);
  const tabs = [];
  for (const folder of [first, second, await release("third")]) {
    mounts["/lab/"] = folder;
    tabs.push(await visit("/lab/"));
    await stored(tabs.at(-1), Math.min(tabs.length, 2));
  }
  await stored(tabs[1], 2);
});

test("a release that is only half uploaded does not replace the stored one", async (t) => {
  const half = path.join(scratch, "half");
  await release("first", half);
  await release("second", half);
  fs.copyFileSync(path.join(first, "index.html"), path.join(half, "index.html"));
  const mounts = { "/lab/": first };
  const { visit, goOffline } = await hosting(t, mounts);
  const tab = await visit("/lab/");
  await stored(tab);

  mounts["/lab/"] = half;
  await tab.page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await stored(tab);
  goOffline();
  assert.equal((await visit("/lab/")).name, "first");
});

test("two sites under one origin each keep their own release", async (t) => {
  const { visit, goOffline } = await hosting(t, { "/": first, "/next/": second });
  await stored(await visit("/"));
  const inner = await visit("/next/");
  await eventually(async () => assert.match(await inner.page.evaluate(() => navigator.serviceWorker.controller.scriptURL), /next/));
  await stored(inner, 2);
  goOffline();
  assert.deepEqual([(await visit("/")).name, (await visit("/next/")).name], ["first", "second"]);
});
