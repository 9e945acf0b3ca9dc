import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { cached, root, work } from "./files.mjs";

const WASM_OPT = path.join(root, "node_modules/binaryen/bin/wasm-opt");
const OPTIONS = ["-Oz", "--one-caller-inline-max-function-size=0", "--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--strip-debug", "--strip-producers"];

/** A module after wasm-opt, which is slow enough to be worth remembering. */
export function optimized(file) {
  const name = path.basename(file);
  return cached(name, [fs.readFileSync(file), fs.readFileSync(WASM_OPT), ...OPTIONS], () => {
    console.error(`Optimizing ${name}`);
    const output = path.join(work, `optimized-${name}`);
    execFileSync(process.execPath, [WASM_OPT, ...OPTIONS, file, "-o", output], { stdio: "inherit" });
    return fs.readFileSync(output);
  });
}
