// A type on hover, and go to definition. The page knows the names: see crates/view/src/lookup.rs.

import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";

interface Range {
  from: number;
  to: number;
}

interface NameView {
  name: Range;
  signature: string;
  note: string;
  declared: Range | null;
}

/** Calls `done` with the JSON of a `NameView`, or of `null`. */
export type Ask = (offset: number, done: (json: string) => void) => void;

/** Between the editor's positions and the offsets in the page's text. */
interface Places {
  offsetOf(position: number): number;
  inDocument(range: Range): Range;
}

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function card({ signature, note }: NameView, canJump: boolean): HTMLElement {
  const parts = note.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));
  const dom = element("div", "name-card", element("code", "name-signature", signature), element("p", "", ...parts));
  if (canJump) dom.append(element("p", "name-keys", `F12 or ${IS_APPLE ? "⌘" : "Ctrl"}-click goes to its declaration.`));
  dom.role = "tooltip";
  return dom;
}

export class Lookup {
  /** `null` while the text has no names to look up. */
  ask: Ask | null = null;

  constructor(private readonly places: Places) {}

  extension(): Extension {
    const onClick = (event: MouseEvent, view: EditorView) => {
      if (!this.ask || event.button !== 0 || !(IS_APPLE ? event.metaKey : event.ctrlKey)) return false;
      const position = view.posAtCoords(event, false);
      view.focus();
      view.dispatch({ selection: { anchor: position } });
      return this.jump(view);
    };
    return [
      hoverTooltip((view, position, side) => this.tooltip(view, position, side), { hideOnChange: true }),
      keymap.of([{ key: "F12", run: (view) => this.jump(view) }]),
      EditorView.domEventHandlers({ mousedown: onClick }),
    ];
  }

  /** With the editor's positions. An answer about an earlier text is none. */
  private async find(view: EditorView, position: number): Promise<NameView | null> {
    const { ask, places } = this;
    const { doc } = view.state;
    if (!ask) return null;
    const found: NameView | null = JSON.parse(await new Promise((done) => ask(places.offsetOf(position), done)));
    if (!found || view.state.doc !== doc) return null;
    return { ...found, name: places.inDocument(found.name), declared: found.declared && places.inDocument(found.declared) };
  }

  private async tooltip(view: EditorView, position: number, side: number): Promise<Tooltip | null> {
    const pointed = Math.max(0, side < 0 ? position - 1 : position);
    const found = await this.find(view, pointed);
    if (!found || pointed >= found.name.to) return null;
    const { name, declared } = found;
    const canJump = declared !== null && (name.from < declared.from || declared.to < name.to);
    return { pos: name.from, end: name.to, above: true, create: () => ({ dom: card(found, canJump) }) };
  }

  private jump(view: EditorView): boolean {
    const { selection } = view.state;
    void this.find(view, selection.main.head).then((found) => {
      // The user may have gone on while the worker was busy.
      if (!found?.declared || !view.state.selection.eq(selection)) return;
      const { from, to } = found.declared;
      const effects = [EditorView.scrollIntoView(from, { yMargin: 60 }), EditorView.announce.of(found.signature)];
      view.dispatch({ selection: { anchor: to, head: from }, effects });
    });
    return this.ask !== null;
  }
}
