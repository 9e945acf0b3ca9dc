import fs from "node:fs";
import path from "node:path";
import { root } from "./files.mjs";

/** The notices that must travel with the site: Unfold's, and those of the packages in it. */
export function licences(npmPackages) {
  const folders = [["Unfold", root], ...npmPackages.map((name) => [name, path.join(root, "node_modules", name)])];
  const holders = new Map();
  for (const [name, folder] of folders) {
    const text = fs.readFileSync(path.join(folder, "LICENSE"), "utf8").trim();
    holders.set(text, new Set(holders.get(text)).add(name));
  }
  return Array.from(holders, ([text, names]) => `==== ${[...names].join(", ")}\n\n${text}\n`).join("\n");
}
