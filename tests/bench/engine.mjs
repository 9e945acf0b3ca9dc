// Prints the verdict on a lab file, and the seconds that the first and the best of three calls took.

import path from "node:path";
import { root } from "../../web/site/files.mjs";
import { serve } from "../../web/site/server.mjs";
import { launchChromium } from "../harness/browser.mjs";

/** A browser that has just started is still busy with itself. */
const BROWSER_START_MS = 2000;

const file = process.argv[2];
const host = await serve({ "/": path.join(root, "dist"), "/models/": path.dirname(file) });
const browser = await launchChromium();
const page = await browser.newPage();
await page.goto(`${host.origin}/licences.txt`);
await page.waitForTimeout(BROWSER_START_MS);
const figures = await page.evaluate(async (name) => {
  const unfold = await import("/api/unfold.js");
  await unfold.default();
  const bytes = new Uint8Array(await (await fetch(`/models/${name}`)).arrayBuffer());
  const runs = [1, 2, 3].map(() => {
    const start = performance.now();
    const [{ holds, proof }] = unfold.check(bytes).results;
    const seconds = (performance.now() - start) / 1000;
    proof?.free();
    return { holds, seconds };
  });
  return [runs[0].holds, runs[0].seconds, Math.min(...runs.map(({ seconds }) => seconds))];
}, path.basename(file));
console.log(figures.join(" "));
await browser.close();
host.close();
