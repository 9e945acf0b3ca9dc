import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { root } from "./files.mjs";

const cargo = (line) => execFileSync("cargo", line.split(" "), { cwd: root, encoding: "utf8", maxBuffer: Infinity });

export function npmPackages(names) {
  return names.map((name) => {
    const folder = path.join(root, "node_modules", name);
    return { name, folder, license: JSON.parse(fs.readFileSync(path.join(folder, "package.json"))).license };
  });
}

/** The crates from outside the project that the page and the API link. */
export function crates() {
  const target = "wasm32-unknown-unknown";
  const tree = cargo(`tree -p unfold-web -p unfold-wasm --target ${target} --edges normal,no-proc-macro --prefix none`);
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`));
  return packages
    .filter(({ name, version, source }) => source && tree.includes(`\n${name} v${version}`))
    .map(({ name, manifest_path, license }) => ({ name, folder: path.dirname(manifest_path), license }));
}

function notice({ folder, license }) {
  const files = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  // Where there is a choice, the shortest licence will do.
  const chosen = license?.includes("AND") ? files : [files.find((file) => /mit/i.test(file)) ?? files[0]];
  const texts = chosen.filter(Boolean).map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  return texts.join("\n\n") || `Licence: ${license}`;
}

/** The notices that must travel with the site: Unfold's, and those of the packages in it. */
export function licences(packages) {
  const holders = new Map();
  for (const item of [{ name: "Unfold", folder: root }, ...packages]) {
    const text = notice(item);
    holders.set(text, new Set(holders.get(text)).add(item.name));
  }
  return Array.from(holders, ([text, names]) => `==== ${[...names].join(", ")}\n\n${text}\n`).join("\n");
}
