import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { cached, root } from "./files.mjs";

/** The standard library's functions that start a panic. None of them returns. */
const PANICS = new RegExp(
  `^(core|alloc|std)::(${[
    "panicking::(panic\\w*|assert_failed\\w*|unreachable_display|begin_panic)",
    "(option|result)::(unwrap|expect)_failed",
    "str::slice_error_fail",
    "slice::index::slice_\\w+_fail",
    "slice::copy_from_slice_impl::len_mismatch_fail",
    "cell::panic_already_\\w+",
    "raw_vec::(handle_error|capacity_overflow)",
    "alloc::handle_alloc_error",
  ].join("|")})(::(panic_const_\\w+|h[0-9a-f]{16}|<.*>))?$`,
);

/** Whether a function, named as in a module's name section, starts a panic. */
function startsPanic(name) {
  const unescaped = name.replace(/\\([0-9a-f]{2})/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
  return PANICS.test(unescaped.replace(/\[[0-9a-f]+\]/g, ""));
}

/**
 * Zeroes the source locations that only panics read, and the paths that they point to. They compress
 * badly, and name the folders of whoever built the page.
 */
function forgetLocations(module, bytes) {
  const { offset, data } = module.getDataSegmentInfo(module.getDataSegment(".rodata"));
  const start = bytes.indexOf(new Uint8Array(data));
  const constants = bytes.subarray(start, start + data.byteLength);
  const spans = [];
  for (let at = 0; at + 16 <= constants.length; at += 4) {
    const [address, length, line, column] = [0, 4, 8, 12].map((field) => constants.readUInt32LE(at + field));
    const file = [address - offset, address - offset + length];
    const isPlace = line > 0 && line < 100_000 && column > 0 && column < 1000 && file[0] >= 0 && length < 500;
    if (isPlace && constants.toString("latin1", file[0], file[1] + 1).endsWith(".rs\0")) spans.push(file, [at, at + 16]);
  }
  for (const span of spans) constants.fill(0, ...span);
}

async function optimize(bytes) {
  const { default: binaryen } = await import("binaryen");
  forgetLocations(binaryen.readBinary(bytes), bytes);
  const module = binaryen.readBinary(bytes);
  // What rustc uses by default, and every supported browser has.
  const features = "BulkMemory BulkMemoryOpt CallIndirectOverlong Multivalue MutableGlobals NontrappingFPToInt ReferenceTypes SignExt";
  module.setFeatures(features.split(" ").reduce((all, name) => all | binaryen.Features[name], 0));

  // A panic ends in a trap anyway. Trapping at once drops the code that words its message.
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const func = binaryen.Function(module.getFunctionByIndex(index));
    if (startsPanic(func.name)) func.body = module.unreachable();
  }
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  // Small functions resemble one another, and so compress better than the large ones that inlining makes.
  binaryen.setOneCallerInlineMaxSize(0);
  module.optimize();
  module.runPasses(["strip-debug", "strip-producers"]);
  if (!module.validate()) throw new Error("the optimized module is not valid");
  return module.emitBinary();
}

/** A module after Binaryen's optimizer, which is slow enough to be worth remembering. */
export function optimized(file) {
  const recipe = [fileURLToPath(import.meta.url), path.join(root, "node_modules/binaryen/package.json")];
  const inputs = [file, ...recipe].map((input) => fs.readFileSync(input));
  return cached(path.basename(file), inputs, () => {
    console.error(`Optimizing ${path.basename(file)}`);
    return optimize(inputs[0]);
  });
}
