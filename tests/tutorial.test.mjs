// The tutorials, followed as they are written, with their own models.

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

test("the tutorial on a program can be followed", async (t) => {
  const text = fs.readFileSync(path.join(root, "docs/tutorial-smv.md"), "utf8");
  const page = await open(t);
  const [account, marked] = [page.locator(".step-account"), (kind) => page.locator(`.cm-line[data-step=${kind}]`)];
  const atEndOfLine13 = async (...keys) => {
    await editor(page, "Model").press("ControlOrMeta+Home");
    await pressKeys(page, ...Array(12).fill("ArrowDown"), "End", ...keys);
  };
  const typeQuoted = async (line) => {
    assert(text.includes(`\`${line}\``), line);
    await page.keyboard.type(line);
    await pressKeys(page, "Escape");
  };
  await press(page, "New");
  await paste(editor(page, "Model"), text.match(/```text\n([^`]*)```/)[1]);
  await verdict(page, "fails");

  await press(page, "Step forward");
  await pressKeys(page, ...Array(6).fill("ArrowRight"));
  await expectText(account, /Step 6: b has run\. Here the formula is lost\..*by line 9/s);
  await expectText(marked("taken"), /at = wait & /);
  await expectText(marked("running"), /b : process/);
  await page.getByRole("row", { name: /^turn/ }).getByRole("cell").last().hover();
  await expectText(account, /set at step 5 by line 13/);
  await expectText(marked("pointed"), /next\(turn\)/);
  await press(page, "4");
  await press(page, "Go on from here");
  await expectText(account, /Step 4: b has run/);

  await atEndOfLine13("Shift+Home");
  await typeQuoted("next(turn) := at = flag ? 1 - me : turn;");
  await verdict(page, "holds");
  await openTab(page, "Graph");
  await press(page, "State diagram");
  await expectText(page.locator(".edge[data-from=wait][data-to=inside]"), /turn\s*=\s*me/);

  const liveness = "G (a.at = wait -> F a.at = inside)";
  assert(text.includes(liveness));
  await click(page.getByText("+ Add", { exact: true }));
  await paste(editor(page, "Formula"), liveness);
  await verdict(page, "fails");
  await expectText(page.locator(".why"), /a\.at stays wait, and only main runs/);
  await atEndOfLine13("Enter");
  await typeQuoted("FAIRNESS running");
  await verdict(page, "holds");
  await click(page.getByRole("checkbox", { name: "fair b.running" }));
  await verdict(page, "fails");
  await expectText(page.locator(".why"), /only a runs/);
});
