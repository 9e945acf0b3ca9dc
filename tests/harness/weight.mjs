import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../../web/site/files.mjs";
import { serve } from "../../web/site/server.mjs";
import { verdict } from "./actions.mjs";

export const FIRST_VISIT_BUDGET = 600_000;

/** The gzipped size of each file that a first visit asks the host for, its service worker too. */
export async function firstVisit(browser) {
  const dist = path.join(root, "dist");
  const host = await serve({ "/": dist });
  const asked = new Set();
  host.server.on("request", ({ url }) => asked.add(url === "/" ? "/index.html" : url));
  const page = await browser.newPage();
  try {
    await page.goto(host.origin);
    await verdict(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
  } finally {
    await page.close();
    host.close();
  }
  const weigh = (file) => gzipSync(fs.readFileSync(path.join(dist, file))).length;
  const files = Object.fromEntries(Array.from(asked, (file) => [path.basename(file, ".lzma"), weigh(file)]));
  return { files, total: Object.values(files).reduce((sum, bytes) => sum + bytes) };
}
