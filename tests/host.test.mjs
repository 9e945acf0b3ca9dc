// Downloads and the clipboard, called as the Rust side calls them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { clipboard, download, open } from "./harness/index.mjs";

const call = (page, name, ...values) => page.evaluate(([name, values]) => globalThis.unfoldHost[name](...values), [name, values]);

test("a PNG is twice the drawing's size, unless no canvas is that large", async (t) => {
  const page = await open(t);
  const sizeOf = async (width, height) => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"/>`;
    const { bytes } = await download(page, () => call(page, "download", "graph.png", svg));
    return [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  };
  assert.deepEqual(await sizeOf(300, 100), [600, 200]);
  assert.deepEqual(await sizeOf(65_536, 100), [16_384, 25]);
  await assert.rejects(call(page, "download", "graph.png", "not a drawing"));
});

test("text is copied even where the clipboard API is refused", async (t) => {
  const page = await open(t);
  await page.evaluate(() => void (navigator.clipboard.writeText = () => Promise.reject(new Error("refused"))));
  assert.equal(await call(page, "copyText", "s ⊢ p"), true);
  assert.equal(await clipboard(page), "s ⊢ p");
});
