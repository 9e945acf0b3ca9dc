import { test } from "node:test";
import { assertEditorFits } from "./harness/gallery.mjs";
import { LAPTOP, PHONE, SEQUENTS } from "./harness/index.mjs";

test("on a laptop or a phone no proof is cut off, and no sequent is under 13 px", (t) =>
  assertEditorFits(t, [
    { screen: "laptop", viewport: LAPTOP, within: ".verdict-bar, .workspace", least: { [SEQUENTS]: 13 } },
    // Here tables may scroll sideways.
    { screen: "phone", viewport: PHONE, within: ".verdict-bar, .tree-pane, .short-proof", least: { [SEQUENTS]: 13 } },
  ]));
