import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

/** The program that a setting names, or else the first of `names` on PATH. */
export function findProgram(setting, names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[setting] ?? candidates.find((file) => fs.existsSync(file));
  if (!found) throw new Error(`${names[0]} is not on PATH: run "cargo xtask setup", or set ${setting} to its path`);
  return found;
}

export function launchChromium(extraFlags = []) {
  const quiet = ["--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({
    executablePath: findProgram("UNFOLD_CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-gpu", "--disable-quic", ...quiet, ...extraFlags],
    // Chromium cannot start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0 && !process.env.UNFOLD_NO_SANDBOX,
  });
}
