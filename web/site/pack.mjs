// Static hosts offer gzip at best, and xz makes the code a fifth smaller than that.

import { execFileSync, spawnSync } from "node:child_process";
import { cached } from "./files.mjs";

const OPTIONS = ["--check=crc32", "--lzma2=preset=9e,dict=4MiB,lc=4,pb=0"];

export function canPack() {
  const found = spawnSync("xz", ["--version"]).status === 0;
  if (!found) console.error("xz is not on PATH, so the page is larger to download than it need be");
  return found;
}

export function packed(name, input) {
  return cached(name, [input, ...OPTIONS], () => execFileSync("xz", OPTIONS, { input, maxBuffer: Infinity }));
}
