// How a text came to change, which decides what one undo takes back.

import type { Transaction } from "@codemirror/state";

/** More than a keyboard or an input method inserts at once, and less than any file. */
const BULK_LENGTH = 16;

/** As in crates/view/src/page/action.rs. */
export enum Input {
  Continued,
  Separate,
  PastedOver,
}

type Key = "type" | "delete";

function insertedText(transaction: Transaction): string {
  let text = "";
  transaction.changes.iterChanges((_from, _to, _start, _end, inserted) => (text += inserted.toString()));
  return text;
}

function isPaste(transaction: Transaction): boolean {
  if (transaction.isUserEvent("input.paste") || transaction.isUserEvent("input.drop")) return true;
  return transaction.isUserEvent("input.type") && insertedText(transaction).length > BULK_LENGTH;
}

function keyOf(transaction: Transaction): Key | undefined {
  if (transaction.isUserEvent("input.type") && !isPaste(transaction)) return "type";
  return ["delete.backward", "delete.forward"].some((event) => transaction.isUserEvent(event)) ? "delete" : undefined;
}

/** Typing goes on until the cursor is moved, a line is ended, or it turns into deleting. */
export class InputWatch {
  private last: Key | undefined;

  follow(transaction: Transaction): Input {
    const { docChanged, startState, newSelection } = transaction;
    const last = this.last;
    if (docChanged || !newSelection.eq(startState.selection)) this.last = docChanged ? keyOf(transaction) : undefined;
    if (last !== undefined && last === this.last) return Input.Continued;
    const { from, to } = startState.selection.main;
    const isAll = to > from && to - from === startState.doc.length;
    return isAll && isPaste(transaction) ? Input.PastedOver : Input.Separate;
  }
}
