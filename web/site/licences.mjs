// The text of licences.txt.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { root } from "./files.mjs";

const cargo = (line) => execFileSync("cargo", line.split(" "), { cwd: root, encoding: "utf8", maxBuffer: Infinity });

const LICENCE_FILE = /^(licen[cs]e|copying)/i;

/** Fontsource's file for this font credits Google, which only distributes it. */
const COPYRIGHT_CORRECTIONS = {
  "@fontsource/libertinus-math": {
    wrong: /^Google Inc\./,
    right: 'Copyright © 2012-2024 The Libertinus Project Authors,\nwith Reserved Font Name "Linux Libertine", "Biolinum", "STIX Fonts".',
  },
};

export function npmPackages(names) {
  return names.map((name) => {
    const folder = path.join(root, "node_modules", name);
    return { name, folder, license: JSON.parse(fs.readFileSync(path.join(folder, "package.json"))).license };
  });
}

/** The crates from outside the project that the page and the API link. */
export function crates() {
  const target = "wasm32-unknown-unknown";
  const tree = cargo(`tree -p unfold-web -p unfold-engines -p unfold-wasm --target ${target} --edges normal,no-proc-macro --prefix none`);
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`));
  return packages
    .filter(({ name, version, source }) => source && tree.includes(`\n${name} v${version}`))
    .map(({ name, manifest_path, license, authors }) => ({ name, folder: path.dirname(manifest_path), license, authors }));
}

/** The notice of a package that names its licence but ships no copy of it. */
function standardNotice({ name, license, authors = [] }) {
  const offersMit = /\bMIT\b/.test(license) && !license.includes("AND");
  if (!offersMit) throw new Error(`${name} has no licence file, and there is no text here for its licence, ${license}`);
  const holders = authors.map((author) => author.replace(/\s*<.*>/, "")).join(", ") || `The ${name} authors`;
  // Unfold's own licence is the standard text.
  return fs.readFileSync(path.join(root, "LICENSE"), "utf8").trim().replace(/^Copyright .*/m, () => `Copyright (c) ${holders}`);
}

function notice(item) {
  const found = fs.readdirSync(item.folder, { withFileTypes: true }).filter(({ name }) => LICENCE_FILE.test(name));
  const inFolder = (name) => fs.readdirSync(path.join(item.folder, name)).map((file) => path.join(name, file));
  const files = found.flatMap((entry) => (entry.isDirectory() ? inFolder(entry.name) : entry.name));
  if (files.length === 0) return standardNotice(item);
  // Where there is a choice, the shortest licence will do.
  const chosen = item.license?.includes("AND") ? files : [files.find((file) => /mit/i.test(file)) ?? files[0]];
  const text = chosen.map((file) => fs.readFileSync(path.join(item.folder, file), "utf8").trim()).join("\n\n");
  const correction = COPYRIGHT_CORRECTIONS[item.name];
  return correction ? text.replace(correction.wrong, correction.right) : text;
}

/** The notices that must travel with the site: Unfold's, and those of the packages in it. */
export function licences(packages) {
  const namesByNotice = new Map();
  for (const item of [{ name: "Unfold", folder: root }, ...packages]) {
    const text = notice(item);
    namesByNotice.set(text, new Set(namesByNotice.get(text)).add(item.name));
  }
  return Array.from(namesByNotice, ([text, names]) => `==== ${[...names].join(", ")}\n\n${text}\n`).join("\n");
}
