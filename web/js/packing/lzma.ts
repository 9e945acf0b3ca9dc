// Reads what `xz --format=lzma` writes with pb=0 and lp=0. The libraries that do so are ten times
// the size, and this is part of every first visit.

const HEADER_BYTES = 13;
const END_MARKER = -1;
/** The states below this one follow a literal. */
const AFTER_MATCH = 7;

/** Adaptive chances of a 0, in 2048ths. */
const chances = (count: number) => new Uint16Array(count).fill(1024);

class RangeDecoder {
  // Unsigned numbers, kept as signed 32-bit integers for speed.
  private range = -1;
  private code = 0;
  private at = HEADER_BYTES;

  constructor(private readonly input: Uint8Array) {
    for (let count = 0; count < 5; count++) this.shiftIn();
  }

  private shiftIn(): void {
    const byte = this.input[this.at++];
    if (byte === undefined) throw new Error("a file is cut short");
    this.code = (this.code << 8) | byte;
  }

  /** Which side of `bound` the code is on; `width` is that of the upper side. */
  private choose(bound: number, width: number): number {
    const bit = this.code >>> 0 < bound >>> 0 ? 0 : 1;
    this.range = bit ? width : bound;
    if (bit) this.code = (this.code - bound) | 0;
    if (this.range >>> 24 === 0) {
      this.range <<= 8;
      this.shiftIn();
    }
    return bit;
  }

  bit(model: Uint16Array, index: number): number {
    const chance = model[index] ?? 0;
    const bound = Math.imul(this.range >>> 11, chance);
    const bit = this.choose(bound, (this.range - bound) | 0);
    model[index] = bit ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    return bit;
  }

  evenBits(count: number): number {
    let value = 0;
    while (count-- > 0) value = (value << 1) | this.choose(this.range >>> 1, this.range >>> 1);
    return value;
  }

  /** A number whose bits are each modelled by those before it. */
  tree(model: Uint16Array, root: number, count: number, lowestFirst = false): number {
    let node = 1;
    let reversed = 0;
    for (let place = 0; place < count; place++) {
      const bit = this.bit(model, root + node);
      node = (node << 1) | bit;
      reversed |= bit << place;
    }
    return lowestFirst ? reversed : node - (1 << count);
  }

  /** A match's length, less 2. */
  length(model: Uint16Array): number {
    if (!this.bit(model, 0)) return this.tree(model, 8, 3);
    return this.bit(model, 1) ? 16 + this.tree(model, 24, 8) : 8 + this.tree(model, 16, 3);
  }

  /** A byte, modelled by the one that the last match would have given for as long as they agree. */
  literal(model: Uint16Array, root: number, expected: number | undefined): number {
    let node = 1;
    for (let place = 7; place >= 0; place--) {
      const guess = expected === undefined ? -1 : (expected >> place) & 1;
      const bit = this.bit(model, root + ((guess + 1) << 8) + node);
      if (bit !== guess) expected = undefined;
      node = (node << 1) | bit;
    }
    return node & 0xff;
  }
}

export function decompress(input: Uint8Array): Uint8Array<ArrayBuffer> {
  const contextBits = input[0] ?? 0;
  if (contextBits > 4) throw new Error("a file is not packed as expected");
  const decoder = new RangeDecoder(input);
  const [kinds, literals, lengths, repeatLengths] = [chances(12 * 6), chances(0x300 << contextBits), chances(280), chances(280)];
  const [slots, near, aligned] = [chances(4 * 64), chances(128), chances(16)];

  /** A new match's distance, less 1. */
  const readDistance = (length: number) => {
    const slot = decoder.tree(slots, 64 * Math.min(length, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const base = (2 | (slot & 1)) << bits;
    if (slot < 14) return base + decoder.tree(near, base - slot, bits, true);
    return base | (decoder.evenBits(bits - 4) << 4) | decoder.tree(aligned, 0, 4, true);
  };

  let output = new Uint8Array(1 << 16);
  let [size, state, distance] = [0, 0, 0];
  const earlier = new Int32Array(3);
  /** Puts a distance first among the earlier ones, and takes out the one at `index`. */
  const setAside = (latest: number, index: number) => {
    const taken = earlier[index] ?? 0;
    for (; index > 0; index--) earlier[index] = earlier[index - 1] ?? 0;
    earlier[0] = latest;
    return taken;
  };
  const asks = (question: number) => decoder.bit(kinds, 6 * state + question);
  for (;;) {
    if (size + 273 > output.length) {
      const larger = new Uint8Array(2 * output.length);
      larger.set(output);
      output = larger;
    }
    const afterMatch = state >= AFTER_MATCH;
    if (!asks(0)) {
      const context = (size > 0 ? (output[size - 1] ?? 0) : 0) >> (8 - contextBits);
      output[size] = decoder.literal(literals, 0x300 * context, afterMatch ? output[size - distance - 1] : undefined);
      size++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length = 1;
    if (asks(1)) {
      const isEarlier = asks(2);
      if (isEarlier) distance = setAside(distance, asks(3) ? 1 + asks(4) : 0);
      if (isEarlier || asks(5)) length = 2 + decoder.length(repeatLengths);
      state = afterMatch ? 11 : length === 1 ? 9 : 8;
    } else {
      setAside(distance, 2);
      length = 2 + decoder.length(lengths);
      distance = readDistance(length - 2);
      if (distance === END_MARKER) return output.subarray(0, size);
      state = afterMatch ? 10 : 7;
    }
    if (distance >>> 0 >= size) throw new Error("a file is damaged");
    for (; length > 0; length--, size++) output[size] = output[size - distance - 1] ?? 0;
  }
}
