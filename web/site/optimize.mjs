import fs from "node:fs";
import { optimized } from "./wasm.mjs";

const file = process.argv[2];
fs.writeFileSync(file, await optimized(file));
