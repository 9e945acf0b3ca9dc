// Find and replace. The browser's own search sees only the lines that are in view.

import { closeSearchPanel, findNext, findPrevious, openSearchPanel, search, searchPanelOpen } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, type ViewUpdate } from "@codemirror/view";

const scope = "editor search-panel";

/** In the page's manner, with a capital. */
const PHRASES = {
  next: "Next",
  previous: "Previous",
  "match case": "Match case",
  regexp: "Pattern",
  "by word": "Whole word",
  replace: "Replace",
  "replace all": "Replace all",
  close: "Close the search",
};

/** Undo in a field of the panel is about that field, and not about the work: see web/src/undo.rs. */
function setFieldsApart({ startState, state, view }: ViewUpdate): void {
  if (searchPanelOpen(startState) || !searchPanelOpen(state)) return;
  for (const field of view.dom.querySelectorAll<HTMLElement>(".cm-search .cm-textfield")) field.dataset.apart = "";
}

export const searching: Extension = [
  search({ top: true, literal: true }),
  keymap.of([
    { key: "Mod-f", run: openSearchPanel, scope },
    ...["F3", "Mod-g"].map((key) => ({ key, run: findNext, shift: findPrevious, scope, preventDefault: true })),
    { key: "Escape", run: closeSearchPanel, scope },
  ]),
  EditorState.phrases.of(PHRASES),
  EditorView.updateListener.of(setFieldsApart),
];
