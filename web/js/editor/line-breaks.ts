/** CodeMirror keeps every line break as one character, which moves the offsets after a CRLF. */
export class LineBreaks {
  private readonly pairs: number[];

  constructor(text: string) {
    this.pairs = Array.from(text.matchAll(/\r\n/g), ({ index }) => index);
  }

  offsetOf(position: number): number {
    return position + this.pairs.filter((pair, before) => pair - before < position).length;
  }

  positionOf(offset: number): number {
    const before = this.pairs.findIndex((pair) => pair >= offset);
    return offset - (before < 0 ? this.pairs.length : before);
  }
}
