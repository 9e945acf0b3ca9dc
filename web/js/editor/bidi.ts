// Names in Hebrew or Arabic are isolated, so that the arrows between them keep their direction. See
// crates/logic/src/bidi.rs.

import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { isInComment } from "./completion";

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefe\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** A name in quotes, or a word. */
const NAME = /'[^']*'|[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*(?:-[\p{L}\p{N}\p{M}_]+)*/gu;

const isolate = Decoration.mark({ attributes: { dir: "auto" }, bidiIsolate: null });

const names = new MatchDecorator({
  regexp: NAME,
  decorate(add, from, to, [name], view) {
    // A comment is prose, which runs as its language does.
    if (RIGHT_TO_LEFT.test(name) && !isInComment(view.state, to)) add(from, to, isolate);
  },
});

class Isolates {
  ranges: DecorationSet;

  constructor(view: EditorView) {
    this.ranges = names.createDeco(view);
  }

  update(update: ViewUpdate): void {
    this.ranges = names.updateDeco(update, this.ranges);
  }
}

export const isolatedNames: Extension = ViewPlugin.fromClass(Isolates, {
  provide(plugin) {
    const ranges = (view: EditorView) => view.plugin(plugin)?.ranges ?? Decoration.none;
    return [EditorView.outerDecorations.of(ranges), EditorView.bidiIsolatedRanges.of(ranges)];
  },
});
