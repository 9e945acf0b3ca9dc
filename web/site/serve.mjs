import path from "node:path";
import { root } from "./files.mjs";
import { serve } from "./server.mjs";

const { origin } = await serve({ "/": path.join(root, "dist") }, Number(process.argv[2]));
console.log(`Unfold is at ${origin}/ (Ctrl+C stops it)`);
