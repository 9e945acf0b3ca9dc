import path from "node:path";
import { script } from "./bundle.mjs";
import { hashOf, write } from "./files.mjs";

/** Writes the page, its assets in a folder named by their content, and its service worker. */
export async function writeRelease(site, html, assets) {
  const files = Object.keys(assets);
  const folder = `assets/${hashOf(html, ...Object.entries(assets).flat())}/`;
  for (const file of files) write(path.join(site, folder, file), assets[file]);

  const define = { RELEASE: JSON.stringify({ folder, files }) };
  const serviceWorker = await script("web/js/service-worker/main.ts", { format: "iife", define });
  write(path.join(site, "service-worker.js"), serviceWorker.content);
  write(path.join(site, "index.html"), html.replaceAll('"assets/', `"${folder}`));
}
