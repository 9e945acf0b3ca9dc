// What a first visit costs, from a host that compresses as static hosts do.

import path from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../../web/site/files.mjs";
import { serve } from "../../web/site/server.mjs";
import { verdict } from "../harness/actions.mjs";

/** Serves dist/ gzipped. Its `sent` maps each file that was asked for to the bytes, which are compressed once. */
export async function gzippingHost() {
  const sent = new Map();
  const rewrite = ({ headers, body }, file) => {
    if (!sent.has(file)) sent.set(file, gzipSync(body));
    return { headers: { ...headers, "Content-Encoding": "gzip" }, body: sent.get(file) };
  };
  return { ...(await serve({ "/": path.join(root, "dist") }, { rewrite })), sent };
}

/** The gzipped size of each file that a first visit asks a new `host` for, its service worker too, and their sum without the engines, which follow the verdict. */
export async function weighFirstVisit(browser, host) {
  const page = await browser.newPage();
  try {
    await page.goto(host.origin);
    await verdict(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
  } finally {
    await page.close();
  }
  const files = Object.fromEntries(Array.from(host.sent, ([file, bytes]) => [path.basename(file), bytes.length]));
  return { files, total: Object.values(files).reduce((sum, bytes) => sum + bytes) - files["engines.wasm"] };
}
