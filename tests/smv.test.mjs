import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { state } from "./harness/graph.mjs";
import { readingFaults } from "./harness/fit.mjs";
import {
  PHONE, assertAccessible, click, completion, dropFile, editor, expectCount, expectSettled, expectText,
  formulaRows, load, open, openTab, present, press, pressKeys, reload, saved, share, steps, textOf, type,
  verdict,
} from "./harness/index.mjs";

const PUMP = `-- A pump
MODULE motor(wanted)
VAR on : boolean;
ASSIGN init(on) := FALSE; next(on) := wanted;
SPEC AG (wanted -> AX on)

MODULE main
IVAR rain : boolean;
VAR
  level : 0..2;  -- in metres
  pump : motor(level = 2);
ASSIGN
  init(level) := 0;
  next(level) := case
    pump.on : 0;
    rain & level < 2 : level + 1;
    TRUE : level;
  esac;

-- It is emptied again and again.
LTLSPEC G F level = 0
SPEC AG EF pump.on
`;

const rowOf = (page, name) => page.getByRole("group", { name: "Trace" }).getByRole("row", { name: new RegExp(`^${name}`) });
const cells = (page, name, expected) =>
  expectSettled(page, async () => assert.deepEqual(await rowOf(page, name).getByRole("cell").allTextContents(), expected));

test("an SMV file is opened, checked, saved, shared and kept as it was written", async (t) => {
  const page = await open(t);
  await dropFile(page.locator("main"), "pump.smv", PUMP);
  assert.equal(await verdict(page, "fails"), "fails");
  await expectCount(formulaRows(page), 3);
  await expectText(formulaRows(page).nth(2), /for pump/);
  await expectText(editor(page, "Model").locator(".tok-keyword").first(), /^MODULE$/);
  assert.equal((await saved(page, "SMV file, as written")).text, PUMP);
  assert.equal(await verdict(await open(t, { url: await share(page) })), "fails");
  await reload(page);

  await click(formulaRows(page).nth(2));
  assert.equal(await verdict(page, "holds"), "holds");
  assert.equal(await textOf(editor(page, "Formula")), "CTLSPEC AG (pump.wanted -> AX pump.on)");
  await steps(page).first().waitFor();
  await expectCount(formulaRows(page), 3);

  await type(editor(page, "Formula"), "EF pump.o");
  await click(completion(page, /^pump\.on/));
  await editor(page, "Formula").pressSequentially(" & level = 1");
  assert.equal(await verdict(page, "fails"), "fails");
  assert.match((await saved(page, "SMV file, as written")).text, /\nCTLSPEC EF pump\.on & level = 1\n$/);
});

test("a trace is a table that marks changes, inputs and the loop", async (t) => {
  const page = await open(t);
  await load(page, PUMP, "fails");
  await openTab(page, "Trace");
  await cells(page, "level", ["0", "1, changed", "1"]);
  await cells(page, "rain", ["TRUE", "FALSE", ""]);
  await expectCount(rowOf(page, "level").locator(".in-loop"), 1);
  await assertAccessible(page);
  await present(page);
  await pressKeys(page, "PageDown", "PageDown");
  await expectText(page.locator(".trace th.selected"), /1/);
  await expectText(page.locator(".cm-line[data-step=taken]"), /level \+ 1/);
  await expectCount(page.locator(".step-values .changed[data-value='level = 1']"), 1);
  assert.doesNotMatch(await textOf(editor(page, "Model")), /level = 1/);
});

test("the simulator goes where the user chooses, and a link keeps its path", async (t) => {
  const page = await open(t);
  await load(page, PUMP, "fails");
  await openTab(page, "Simulate");
  await click(page.getByRole("list", { name: "Next state" }).getByRole("button", { name: /level = 1/ }));
  await click(page.getByRole("button", { name: /^level = 2/ }));
  await press(page, "Random step");
  await cells(page, "pump.on", ["FALSE", "FALSE", "FALSE", "TRUE, changed"]);
  await assertAccessible(page);
  await press(page, "Back");
  await cells(await open(t, { url: await share(page), viewport: PHONE }), "level", ["0", "1, changed", "2, changed"]);
  await press(page, "Start again");
  await cells(page, "level", ["0"]);
});

test("the graph is projected on the chosen variables, and cannot be drawn on", async (t) => {
  const page = await open(t);
  await load(page, PUMP, "fails");
  await openTab(page, "Graph");
  await expectText(state(page, "s0"), /level=0\s*\(2\sstates\)/);
  await expectText(page.locator(".graph-note"), /need not be one of the model/);
  await assertAccessible(page);
  await click(page.getByText("Variables: 1 of 2"));
  await click(page.getByRole("checkbox", { name: "pump.on" }));
  await expectText(state(page, "s0"), /level=0,\s*¬pump\.on/);
  await expectText(state(await open(t, { url: await share(page) }), "s0"), /level=0,\s*¬pump\.on/);
  assert.equal(await page.getByRole("button", { name: "Add state" }).count(), 0);
});

test("the editor is the main pane, no type is small, and a state in a proof tells all its values", async (t) => {
  const page = await open(t);
  await load(page, `${PUMP}TRANS next(level) != 2 | level = 0\nINVAR level = 1 -> pump.on\nFAIRNESS rain\n`);
  const room = await page.locator(".model-pane .cm-scroller").evaluate((scroller) => {
    const line = [...scroller.querySelectorAll(".cm-line")].find((line) => line.textContent === "MODULE main");
    const range = document.createRange();
    range.selectNodeContents(line);
    const text = range.getBoundingClientRect();
    return [(line.getBoundingClientRect().right - text.left) / (text.width / 11), scroller.clientHeight / line.offsetHeight];
  });
  assert(room[0] >= 70 && room[1] >= 22, String(room));

  await load(page, PUMP);
  await click(formulaRows(page).nth(1));
  await steps(page).first().locator("[data-state]").first().hover();
  await page.getByRole("tooltip").filter({ hasText: "level = 0, pump.on = FALSE" }).waitFor();
  await click(formulaRows(page).first());
  await press(page, "Step forward");
  for (const name of ["Trace", "Simulate", "Graph"]) {
    await openTab(page, name);
    assert.deepEqual(await readingFaults(page, ".workspace", { "*": 12 }), [], name);
  }
});

test("no tab shows a program's states by their numbered names", async (t) => {
  const page = await open(t);
  await load(page, PUMP.replace("G F level = 0", "G (rain -> F pump.on)"), "fails");
  const inside = { Explanation: "Pick a path", Product: "Conclusion", Labelling: "To the end", Proof: "Unfold all" };
  for (const [row, names] of [[0, ["Trace", "Simulate", "Graph", "Explanation", "Product"]], [1, ["Proof", "Labelling"]]]) {
    await click(formulaRows(page).nth(row));
    for (const name of names) {
      await openTab(page, name);
      if (inside[name]) await press(page, inside[name]);
      assert.doesNotMatch(await page.locator("main").ariaSnapshot(), /\bs\d/, name);
    }
  }
});

test("a mistake in SMV is repaired, and a specification typed in the file is the selected formula", async (t) => {
  const page = await open(t);
  await press(page, "New");
  await press(page, "SMV");
  await pressKeys(page, "Control+End");
  await editor(page, "Model").pressSequentially("SPEC EF x-1 = 1");
  await press(page, "Change to x - 1");
  assert.equal(await verdict(page, "holds"), "holds");
  assert.equal(await textOf(editor(page, "Formula")), "SPEC EF x - 1 = 1");
});

test("a program too large to list has its verdict, its trace and its simulator", async (t) => {
  const page = await open(t);
  const counters = "MODULE main VAR x : 0..999999; y : 0..999999;\nASSIGN init(x) := 0; next(x) := (x + 1) mod 7;\nCOMPUTE MAX [x = 1, x = 0]\nSPEC AG x < 7";
  await load(page, counters, "holds");
  await page.getByText("7,000,000 states · symbolic engine").waitFor();
  await page.getByText("COMPUTE MAX [x = 1, x = 0] is 6").waitFor();
  await click(page.getByRole("button", { name: /y = 2$/ }).first());
  await press(page, "Random step");
  await cells(page, "x", ["0", "1, changed"]);
  await assertAccessible(page);
  await type(editor(page, "Formula"), "AG x < 2");
  await verdict(page, "fails");
  await openTab(page, "Trace");
  await cells(page, "x", ["0", "1, changed", "2, changed"]);
  await type(editor(page, "Formula"), "AG z < 7");
  await verdict(page, "error");
});

test("a link of version 1 with a constraint switched off opens, though that takes the compiler", async (t) => {
  const frozen = new URL("../crates/workbook/tests/frozen/link-v1-smv-switched-off.txt", import.meta.url);
  const fragment = new URL(await readFile(frozen, "utf8")).hash;
  const page = await open(t, { url: fragment });
  await verdict(page, "fails");
  assert.match(await textOf(editor(page, "Model")), /--.*FAIRNESS b/);

  const other = await open(t);
  await verdict(other, "holds");
  await other.evaluate((fragment) => (location.hash = fragment), fragment);
  await verdict(other, "fails");
  await expectText(editor(other, "Formula"), /AF b/);
});
