import { test } from "node:test";
import { assertLectureFits } from "./harness/gallery.mjs";
import { IFRAME, SEQUENTS } from "./harness/index.mjs";

test("in an iframe nothing is cut off, and no sequent is under 13 px", (t) =>
  assertLectureFits(t, "Copy iframe code", [{ screen: "iframe", viewport: IFRAME, within: "body", least: { [SEQUENTS]: 13 } }]));
