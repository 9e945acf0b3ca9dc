// The tutorial, followed as it is written, with its own model.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import {
  LAPTOP, PHONE, click, editor, expectCount, expectText, formulaRows, open, openTab, paste, press, pressKeys, root, share,
  verdict,
} from "./harness/index.mjs";

const tutorial = fs.readFileSync(path.join(root, "docs/tutorial.md"), "utf8");
const model = tutorial.match(/```text\n([^`]*)```/)[1];

async function setThirdLine(page, line) {
  await editor(page, "Model").press("ControlOrMeta+Home");
  await pressKeys(page, "ArrowDown", "ArrowDown", "Shift+End");
  await page.keyboard.type(line);
  await pressKeys(page, "Escape");
}

async function add(page, formula, expected) {
  assert(tutorial.includes(`\`${formula}\``), formula);
  await click(page.getByText("+ Add", { exact: true }));
  await paste(editor(page, "Formula"), formula);
  await verdict(page, expected);
}

for (const [screen, viewport] of [["laptop", LAPTOP], ["phone", PHONE]]) {
  test(`the tutorial can be followed on a ${screen}`, async (t) => {
    const page = await open(t, { viewport });
    await press(page, "New");
    await paste(editor(page, "Model"), model);
    await paste(editor(page, "Formula"), "EF reply");
    await verdict(page, "holds");
    await press(page, "Step forward");

    await add(page, "AG (request -> AF reply)", "fails");
    await expectText(page.locator(".why"), /stay at busy for ever/);
    await openTab(page, "Why not?");
    await press(page, "Assume it");
    await verdict(page, "holds");
    await press(page, "Undo");
    await verdict(page, "fails");
    await setThirdLine(page, "busy -> done");
    await verdict(page, "holds");

    await click(formulaRows(page).first());
    await openTab(page, "Prove it");
    await press(page, "Prove that it holds");
    await press(page, "Hint");
    await press(page, "Tell me anyway");

    await add(page, "G (request -> F reply)", "holds");
    await press(page, "See why");
    await press(page, "Conclusion");
    await expectText(page.locator(".sentence"), /^No component accepts/);
    await setThirdLine(page, "busy -> busy, done");
    await press(page, "Conclusion");
    await expectText(page.locator(".sentence"), /it is the counterexample/);

    await add(page, "G (reply -> O request)", "holds");
    await openTab(page, "Without past");
    await expectText(page.getByRole("group", { name: "Result" }), /^¬reply W request$/);
    await expectCount(formulaRows(await open(t, { url: await share(page) })), 4);
  });
}
