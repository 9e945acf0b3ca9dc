// What the editor shows of one step of a trace. See crates/view/src/variables/source.rs.

import { StateEffect, StateField, type Extension, type Range, type Text } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";

type Mark = "pointed" | "blocking" | "taken" | "running";
type Value = [text: string, isChanged: boolean];

export interface Annotations {
  /** Those that matter most come first. */
  places: [mark: Mark, from: number, to: number][];
  values: [lineEnd: number, values: Value[]][];
  step: number | null;
}

/** The most lines of one place that are marked. */
const MARKED_LINES = 40;

class Values extends WidgetType {
  constructor(private readonly values: Value[]) {
    super();
  }

  override eq(other: Values): boolean {
    return JSON.stringify(other.values) === JSON.stringify(this.values);
  }

  toDOM(): HTMLElement {
    const all = document.createElement("span");
    all.className = "step-values";
    all.setAttribute("aria-hidden", "true");
    for (const [text, isChanged] of this.values) {
      const value = all.appendChild(document.createElement("span"));
      // The words come from an attribute, so that they are never copied with the model.
      value.dataset.value = text;
      value.classList.toggle("changed", isChanged);
    }
    return all;
  }
}

function decorations({ places, values }: Annotations, text: Text): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const marked = new Set<number>();
  for (const [mark, from, to] of places.filter(([, from, to]) => from < to)) {
    ranges.push(Decoration.mark({ class: `step-place ${mark}` }).range(from, to));
    const first = text.lineAt(from).number;
    for (let line = first; line <= Math.min(text.lineAt(to).number, first + MARKED_LINES); line++) {
      if (!marked.has(line)) ranges.push(Decoration.line({ attributes: { "data-step": mark } }).range(text.line(line).from));
      marked.add(line);
    }
  }
  for (const [end, own] of values) ranges.push(Decoration.widget({ widget: new Values(own), side: 1 }).range(end));
  return Decoration.set(ranges, true);
}

const setAnnotations = StateEffect.define<Annotations>();

const shown = StateField.define<{ ranges: DecorationSet; step: number | null }>({
  create: () => ({ ranges: Decoration.none, step: null }),
  update({ ranges, step }, { effects, changes, newDoc }) {
    const given = effects.find((effect) => effect.is(setAnnotations));
    return given ? { ranges: decorations(given.value, newDoc), step: given.value.step } : { ranges: ranges.map(changes), step };
  },
  provide: (field) => EditorView.decorations.from(field, ({ ranges }) => ranges),
});

/** In pixels: the room under a marked line. It also tells this module's scrolling from any other. */
const MARGIN = 41;

/** Scrolls the editor alone: on a phone, the page must stay at the trace. */
const scrolling = EditorView.scrollHandler.of((view, { head }, { yMargin }) => {
  if (yMargin !== MARGIN) return false;
  const { top, bottom } = view.lineBlockAt(head);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + MARGIN > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
  return true;
});

export const stepMarks: Extension = [shown, scrolling];

/** Shows `annotations`, whose offsets `inDocument` carries over. A new step, or a line pointed out, is scrolled to. */
export function annotate(view: EditorView, given: Annotations, inDocument: (offset: number) => number): void {
  const annotations: Annotations = {
    places: given.places.map(([mark, from, to]) => [mark, inDocument(from), inDocument(to)]),
    values: given.values.map(([end, values]) => [inDocument(end), values]),
    step: given.step,
  };
  const [first] = annotations.places;
  const isNew = given.step !== view.state.field(shown).step || first?.[0] === "pointed";
  const scroll = first && isNew ? [EditorView.scrollIntoView(first[1], { yMargin: MARGIN })] : [];
  view.dispatch({ effects: [setAnnotations.of(annotations), ...scroll] });
}
