import assert from "node:assert/strict";
import { test } from "node:test";
import {
  DOOR, centre, drag, edges, middle, modelMatches, openDoor, pane, positions, press, settled, state, states,
} from "./harness/graph.mjs";
import { PHONE, click, editor, expectSettled, pressKeys, textOf, verdict } from "./harness/index.mjs";

const field = (page, name) => page.getByRole("textbox", { name, exact: true });
const isDoorAgain = (page) => expectSettled(page, async () => assert.equal((await textOf(editor(page, "Model"))).trim(), `${DOOR}\nshut.\nef(light).`));

async function knob(page, name) {
  await settled(page);
  await state(page, name).locator(".outline").hover();
  return middle(state(page, name).locator(".knob .tag"));
}

test("the mouse draws edges and states, as small edits that keep the comments", async (t) => {
  const page = await openDoor(t);
  await drag(page, await knob(page, "shut"), await centre(page, "wide"));
  await modelMatches(page, /^% A door\n\[\[shut, \[ajar, wide\]\], % closed\n/);
  await drag(page, await knob(page, "wide"), await centre(page, "wide"));
  await modelMatches(page, /\[wide, \[ajar, wide\]\]/);

  const from = await knob(page, "wide");
  await drag(page, from, { x: from.x + 90, y: from.y + 30 });
  await modelMatches(page, /\[wide, \[ajar, wide, s0\]\]/);
  await states(page, ".dead-end", ["s0"]);
  await press(page, "Done");
  await pane(page).locator(".canvas-paper").dblclick({ position: { x: 60, y: 45 } });
  await states(page, ".unreachable", ["s1"]);

  for (let step = 0; step < 4; step++) await press(page, "Undo");
  await isDoorAgain(page);
});

test("a selected state is renamed, labelled and deleted, and so is an edge deleted", async (t) => {
  const page = await openDoor(t);
  const before = await positions(page);
  await click(state(page, "ajar").locator(".outline"));
  await field(page, "State name").fill("wide");
  await pressKeys(page, "Enter");
  await pane(page).getByText("There is already a state").waitFor();
  await field(page, "State name").fill("50% open");
  await pressKeys(page, "Enter");
  await modelMatches(page, /\[\[shut, \['50% open'\]\], % closed/);
  await expectSettled(page, async () => assert.equal((await positions(page))["50% open"], before.ajar));

  await click(pane(page).getByRole("button", { name: "light", exact: true, pressed: false }));
  await field(page, "New atom").fill("draught");
  await pressKeys(page, "Enter");
  await modelMatches(page, /\['50% open', \[light, draught\]\]/);
  await click(pane(page).getByRole("button", { name: "light", exact: true, pressed: true }));
  await modelMatches(page, /\['50% open', \[draught\]\]/);

  await press(page, "Delete the edge to wide");
  await verdict(page, "fails");
  await press(page, "Delete state");
  await states(page, "", ["shut", "wide"]);

  await press(page, "Undo");
  await state(page, "50% open").waitFor();
  await settled(page);
  const halfway = (line) => {
    const { x, y } = line.getPointAtLength(line.getTotalLength() / 2).matrixTransform(line.getScreenCTM());
    return [x, y];
  };
  await page.mouse.click(...(await pane(page).locator(".edge[data-from=wide] .line").evaluate(halfway)));
  await edges(page, ".selected", ["wide>50% open"]);
  await pressKeys(page, "Delete");
  await states(page, ".dead-end", ["wide"]);
});

test("a click straight after naming a new state is not lost, nor what is typed next", async (t) => {
  const page = await openDoor(t);
  await press(page, "Add state");
  await page.locator("#state-name:focus").waitFor();
  await page.keyboard.type("stuck");
  await field(page, "New atom").click();
  await page.keyboard.type("jammed");
  await pressKeys(page, "Enter");
  await modelMatches(page, /\[stuck, \[jammed\]\]/);

  await field(page, "State name").fill("wedged");
  await press(page, "Add edge");
  await settled(page);
  await click(state(page, "shut").locator(".outline"));
  await modelMatches(page, /\[wedged, \[shut\]\]/);
});

test("typing, drawing and the start state share one undo history", async (t) => {
  const page = await openDoor(t);
  await editor(page, "Model").press("ControlOrMeta+End");
  await page.keyboard.type(" % typed");
  await settled(page);
  await click(state(page, "wide").locator(".outline"), { button: "right" });
  await press(page, "Start");
  await states(page, ".start", ["wide"]);
  await field(page, "State name").fill("gaping");
  await pressKeys(page, "Enter");
  await states(page, ".start", ["gaping"]);
  await verdict(page, "holds");

  await editor(page, "Model").press("ControlOrMeta+z");
  await states(page, ".start", ["wide"]);
  await editor(page, "Model").press("ControlOrMeta+z");
  await states(page, ".start", ["shut"]);
  await state(page, "shut").press("ControlOrMeta+z");
  await isDoorAgain(page);
  await pressKeys(page, "ControlOrMeta+Shift+z", "ControlOrMeta+Shift+z");
  await modelMatches(page, /% typed/);
  await states(page, ".start", ["wide"]);
});

test("the keyboard alone draws a model from nothing", async (t) => {
  const page = await openDoor(t);
  const keys = (...keys) => pressKeys(page, ...keys);
  const focused = (name) => expectSettled(page, async () => assert.equal(await page.locator(":focus").getAttribute("data-name"), name));
  const name = async (text) => {
    await page.locator("#state-name:focus").waitFor();
    await page.keyboard.type(text);
    await keys("Enter");
    await focused(text);
  };
  await editor(page, "Model").press("ControlOrMeta+a");
  await keys("Delete");
  await states(page, "", []);
  await pane(page).getByRole("group", { name: "State graph" }).press("n");
  await name("dark");
  await keys("n");
  await name("lit");
  await keys("e", "Enter");
  await keys("F2", "Tab", "Tab");
  await page.keyboard.type("light");
  await keys("Enter", "Escape", "PageUp", "e", "PageDown", "Enter");
  await edges(page, "", ["dark>lit", "lit>lit"]);
  await states(page, ".start", ["dark"]);
  await modelMatches(page, /^dark -> lit\nlit -> lit\nlit: light\n$/);

  const before = await positions(page);
  await keys("Shift+ArrowDown");
  assert.notEqual((await positions(page)).lit, before.lit);
  await keys("ArrowLeft");
  await focused("dark");
  await keys("Delete");
  await states(page, ".start", ["lit"]);
});

test("fingers draw an edge, move a state and pinch", async (t) => {
  const page = await openDoor(t, "ef(light)", { viewport: PHONE, hasTouch: true });
  const devTools = await page.context().newCDPSession(page);
  const swipe = async (from, to) => {
    for (const [type, touchPoints] of [["touchStart", from], ["touchMove", to], ["touchEnd", []]]) {
      await devTools.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
  };
  await state(page, "shut").locator(".outline").tap();
  await settled(page);
  await state(page, "shut").locator(".knob .tag").tap();
  await settled(page);
  await state(page, "wide").locator(".outline").tap();
  await modelMatches(page, /\[shut, \[ajar, wide\]\]/);

  const before = await positions(page);
  const from = await centre(page, "wide");
  await swipe([from], [{ x: from.x, y: from.y + 50 }]);
  await expectSettled(page, async () => assert.notEqual((await positions(page)).wide, before.wide));

  const width = async () => (await state(page, "wide").locator(".outline").boundingBox()).width;
  const { x, y } = await middle(pane(page).locator(".canvas-paper"));
  const small = await width();
  const fingers = (apart) => [{ x: x - apart, y, id: 0 }, { x: x + apart, y, id: 1 }];
  await swipe(fingers(30), fingers(60));
  await expectSettled(page, async () => assert.ok((await width()) > 1.5 * small));
});
