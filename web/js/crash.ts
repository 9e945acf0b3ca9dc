// What the user sees after a panic in the page, whose Rust code cannot be called again.

import { download } from "./download";

/** Ways on, which the page may manage to add before it ends. */
export interface CrashReport {
  /** Shows the user's work as a file that can be copied or saved. */
  offerFile(text: string): void;
  /** Offers a page that does not open the same work, in case that work is what ends it. */
  offerEmptyPage(link: string): void;
}

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(textContent: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", textContent, onclick });
}

export function reportCrash(message: string): CrashReport {
  const title = "Unfold has stopped";
  const choices = element("div", { className: "choices" }, button("Reload", () => location.reload()));
  const body = element(
    "div",
    { className: "dialog-body" },
    element("p", { textContent: "This is a fault in Unfold, not in what you typed. Please report this message:" }),
    element("pre", { textContent: message, tabIndex: 0 }),
    choices,
  );
  const head = element("div", { className: "dialog-head" }, element("h2", { textContent: title }));
  const dialog = element("dialog", { className: "crash", role: "alertdialog", ariaLabel: title }, head, body);
  // The page behind it would go on showing its last verdict, whatever is typed.
  dialog.onclose = () => dialog.showModal();
  document.body.append(dialog);
  dialog.showModal();

  return {
    offerFile(text) {
      const file = element("textarea", { value: text, readOnly: true, rows: 8 });
      choices.before(element("label", { className: "field", textContent: "Your work" }, file));
      choices.prepend(button("Save it as a file", () => download("model.txt", text)));
    },
    offerEmptyPage(link) {
      const open = () => {
        history.replaceState(null, "", link);
        location.reload();
      };
      choices.append(button("Open an empty page", open));
    },
  };
}
