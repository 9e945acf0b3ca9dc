import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { canPack, pack, unpack } from "../web/site/pack.mjs";

const needsXz = { skip: !canPack() && "needs xz" };
const noise = (length) => createHash("shake128", { outputLength: length }).update(String(length)).digest();

test("any bytes come back from packing, even as a malformed module", needsXz, () => {
  const codeSection = Buffer.concat([Buffer.from("\0asm\x01\0\0\0\x0a\xff\x7f", "latin1"), noise(20_000)]);
  const repetitive = Buffer.concat(Array.from(noise(3000), (byte) => noise(1 + (byte % 40))));
  for (const content of [Buffer.alloc(0), noise(1), noise(70_000), Buffer.alloc(200_000, 7), repetitive, codeSection]) {
    for (const name of ["script.js", "module.wasm"]) assert(content.equals(unpack(name, pack(name, content))));
  }
});

test("a packed file that is cut short, or is something else, is refused", needsXz, () => {
  const packed = pack("script.js", noise(500));
  for (const length of [0, 13, 200, packed.length - 2]) {
    assert.throws(() => unpack("script.js", packed.subarray(0, length)), /cut short/);
  }
  assert.throws(() => unpack("script.js", Buffer.from("<!doctype html><title>Log in</title>")), /not packed/);
});
