export interface Replacement {
  from: number;
  to: number;
  insert: string;
}

/** The smallest single replacement that turns one text into another, splitting no character. */
export function difference(before: string, after: string): Replacement {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  if (head > 0 && isLowSurrogate(before, head)) head--;
  let tail = 0;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  if (tail > 0 && isLowSurrogate(before, before.length - tail)) tail--;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

function isLowSurrogate(text: string, at: number): boolean {
  return (text.charCodeAt(at) & 0xfc00) === 0xdc00;
}

/** CodeMirror keeps every line break as one character, which moves the offsets after a CRLF. */
export class LineBreaks {
  private readonly pairs: number[];

  constructor(text: string) {
    this.pairs = Array.from(text.matchAll(/\r\n/g), ({ index }) => index);
  }

  static normalize(text: string): string {
    return text.replace(/\r\n?/g, "\n");
  }

  positionOf(offset: number): number {
    const before = this.pairs.findIndex((pair) => pair >= offset);
    return offset - (before < 0 ? this.pairs.length : before);
  }
}
