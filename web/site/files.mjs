import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
/** Intermediate files. */
const work = path.join(root, "target/site");

/** The files under a folder of the project that have an extension, in a fixed order. */
export function filesUnder(folder, extension) {
  const names = fs.readdirSync(path.join(root, folder), { recursive: true });
  return names
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => path.join(root, folder, name));
}

const HASH_DIGITS = 16;

export function hashOf(...parts) {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length} `).update(part);
  return hash.digest("hex").slice(0, HASH_DIGITS);
}

export function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** The result of a slow step, made again only when its inputs differ from last time's. */
export async function cached(name, inputs, make) {
  const folder = path.join(work, "cache", name);
  const file = path.join(folder, hashOf(...inputs));
  if (!fs.existsSync(file)) {
    const content = await make();
    fs.rmSync(folder, { recursive: true, force: true });
    write(`${file}.part`, content);
    fs.renameSync(`${file}.part`, file);
  }
  return fs.readFileSync(file);
}
