// What docs/hosting.md promises to those who host the site.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { serve } from "../web/site/server.mjs";
import { dist, door, eventually, load, open, root, saved, verdict } from "./harness/index.mjs";

const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");

/** Each package's notice in licences.txt, by its name. */
function notices() {
  const sections = read(dist, "licences.txt").split(/^==== /m).slice(1);
  return new Map(sections.flatMap((section) => section.split("\n", 1)[0].split(", ").map((name) => [name, section])));
}

test("the documented content security policy allows all that the page does", async (t) => {
  const [, documented] = read(root, "docs/hosting.md").match(/```text\s+Content-Security-Policy:(.*?)```/s);
  const policy = documented.trim().replace(/\s+/g, " ");
  assert.match(policy, /^default-src 'none';/);
  const rewrite = ({ headers, body }) => ({ headers: { ...headers, "Content-Security-Policy": policy }, body });
  const host = await serve({ "/": dist }, { rewrite });
  t.after(host.close);

  // The browser logs each violation as an error, which fails the test.
  const page = await open(t, { url: host.origin, origin: host.origin, serviceWorkers: "allow" });
  await load(page, door("af(light)"), "fails");
  const fonts = await page.evaluate(() => Array.from(document.fonts, ({ status }) => status));
  assert.deepEqual(new Set(fonts), new Set(["loaded"]));
  for (const item of ["Graph as PNG", "Whole proof as PNG"]) {
    assert.equal((await saved(page, item)).bytes.subarray(1, 4).toString(), "PNG");
  }

  await eventually(async () => assert(await page.evaluate(() => navigator.serviceWorker.controller !== null)));
  host.close();
  await page.reload();
  await verdict(page, "fails");
});

test("licences.txt credits Libertinus to its own authors", () => {
  const notice = notices().get("@fontsource/libertinus-math");
  assert.match(notice, /Copyright .* The Libertinus Project Authors.*SIL OPEN FONT LICENSE/s);
  assert.doesNotMatch(notice, /Google/);
});

test("licences.txt has the terms of every crate in the page, even of one that ships no licence file", () => {
  const query = "tree --package unfold-web --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none";
  const tree = execFileSync("cargo", query.split(" "), { cwd: root, encoding: "utf8" });
  const crates = tree.match(/^\S+/gm).filter((name) => !name.startsWith("unfold"));
  const all = notices();
  const TERMS = /Permission is hereby granted|Apache License|Redistribution and use|Permission is granted/;
  assert.deepEqual(crates.filter((name) => !TERMS.test(all.get(name))), []);
  // Yew's crate has no licence file.
  assert.match(all.get("yew"), /Copyright \(c\) (?!.*Unfold).*\s+Permission is hereby granted/);
});
