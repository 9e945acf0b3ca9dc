// Models that are not in the gallery, and a way through every tab of theirs.

import { button, click, editor, formulaRows, paste, press } from "./index.mjs";

export const OWN_MODELS = {
  arrows: `% An order in a web shop
-> basket_is_open
basket_is_open -> basket_is_open, awaiting_payment
awaiting_payment -> payment_declined, being_packed
payment_declined -> awaiting_payment, basket_is_open
being_packed -> with_the_courier
with_the_courier -> with_the_courier, delivered, returned_to_sender
returned_to_sender -> being_packed
delivered -> basket_is_open
being_packed: paid
with_the_courier: paid, shipped
returned_to_sender: paid
delivered: paid, received
fair !shipped
% A paid order can always still arrive.
check AG (paid -> EF (received & AX !paid)) & AG (shipped -> AF received)
check G (received -> Y (shipped S paid)) & G (paid -> F received)
check AG (shipped -> E G F received)
`,
  smv: `MODULE main
VAR
  water_level : 0..3;
  inlet_valve : {closed, opening, fully_open};
ASSIGN
  init(water_level) := 0;
  init(inlet_valve) := closed;
  next(inlet_valve) := case water_level = 3 : closed; inlet_valve = closed : {closed, opening}; TRUE : fully_open; esac;
  next(water_level) := case inlet_valve = fully_open & water_level < 3 : water_level + 1; inlet_valve = closed : 0; TRUE : water_level; esac;
CTLSPEC AG (water_level = 3 -> AX inlet_valve = fully_open)
LTLSPEC G (inlet_valve = opening -> F G water_level > 0)
`,
  hebrew: `-> אחד
אחד -> שתיים
שתיים -> ثلاثة, אחד
ثلاثة -> ثلاثة
ثلاثة: סוף
אחד: ראש, حار
check AG (ראש -> AF סוף)
check G (סוף -> O ראש) & G (ראש -> F סוף)
`,
};

/** What is done in a tab before it is looked at, so that it has something to show. */
const PREPARE = {
  "Prove it": (page) => press(page, "Refute it"),
  Labelling: (page) => press(page, "To the end"),
  Equivalence: async (page) => paste(editor(page, "Compare with"), "false"),
};

/** Opens each tab of each formula in turn, and each form of a proof, and yields its name. */
export async function* everyTab(page, count = undefined) {
  for (let row = 0; row < (count ?? (await formulaRows(page).count())); row++) {
    if (count === undefined) await click(formulaRows(page).nth(row));
    else if (row > 0) await press(page, "Next formula");
    await click(page.getByRole("tab").first());
    for (const name of await page.getByRole("tab").allTextContents()) {
      await click(page.getByRole("tab", { name, exact: true }));
      await PREPARE[name]?.(page);
      for (const form of name === "Proof" ? ["Short proof", "Outline", "Tree"] : [""]) {
        if (form) await press(page, form);
        if (form && (await button(page, "Unfold all").isEnabled())) await press(page, "Unfold all");
        yield `${row + 1} ${name} ${form}`.trim();
      }
      if (name === "Prove it") {
        await press(page, "Start over");
        await click(page.getByRole("tab").first());
      }
    }
  }
}
