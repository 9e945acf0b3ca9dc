// The page's parts, by their accessible names.

import assert from "node:assert/strict";
import { download, editor, eventually, paste, verdict } from "./actions.mjs";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const tab = (page, name) => page.getByRole("tab", { name, exact: true });
export const steps = (page) => page.getByRole("tree", { name: "Proof" }).getByRole("treeitem");
export const selectedStep = (page) => page.getByRole("treeitem", { selected: true });
export const formulaRows = (page) => page.locator(".formula-choice");

/** Pastes a whole lab file, and waits for its first verdict. */
export async function load(page, file, expected) {
  await paste(editor(page, "Model"), file);
  return verdict(page, expected);
}

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole("group", { name: menu }).getByRole("button", { name: item, exact: true }).click();
}

export function saved(page, item) {
  return download(page, () => choose(page, "Save", item));
}

export function expectCount(locator, count) {
  return eventually(async () => assert.equal(await locator.count(), count));
}

export function expectText(locator, pattern) {
  return eventually(async () => assert.match(await locator.textContent(), pattern));
}
