// Static hosts offer gzip at best, and this makes the code a quarter smaller than that.

import { execFileSync, spawnSync } from "node:child_process";
import { script } from "./bundle.mjs";
import { cached } from "./files.mjs";

const OPTIONS = ["--format=lzma", "--lzma1=preset=9e,dict=4MiB,lc=2,lp=0,pb=0"];

const { content: source } = await script("web/js/packing/unpack.ts");
export const { arrange, unpack } = await import(`data:text/javascript,${encodeURIComponent(source)}`);

export function canPack() {
  const found = spawnSync("xz", ["--version"]).status === 0;
  if (!found) console.error("xz is not on PATH, so the page is larger to download than it need be");
  return found;
}

export function pack(name, content) {
  const packed = execFileSync("xz", OPTIONS, { input: arrange(name, content), maxBuffer: Infinity });
  if (!content.equals(unpack(name, packed))) throw new Error(`the loader would not get ${name} back`);
  return packed;
}

export function packOnce(name, content) {
  return cached(`${name}.lzma`, [content, source, ...OPTIONS], () => pack(name, Buffer.from(content)));
}
