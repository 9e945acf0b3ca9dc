import { test } from "node:test";
import { assertLectureFits } from "./harness/gallery.mjs";
import { DESKTOP, OLD_PROJECTOR } from "./harness/index.mjs";

test("on a projector nothing is cut off, and no type is under 16 px", (t) =>
  assertLectureFits(t, "Copy lecture link", [
    { screen: "projector", viewport: DESKTOP, within: "body", least: { "*": 16 } },
    { screen: "old projector", viewport: OLD_PROJECTOR, within: "body", least: { "*": 16 } },
  ]));
