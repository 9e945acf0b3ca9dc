// A wasm module compresses better with its opcodes, and each kind of operand, in a stream of their
// own. The build splits it and the loader joins it, by one walk over the binary format.

const STREAMS = 9;
const [OPCODES, LOCALS, OFFSETS, CONSTANTS, CALLS, LABELS, SIZES, WRITTEN_LOCALS, OTHER_SECTIONS] = [0, 1, 2, 3, 4, 5, 6, 7, 8] as const;
const HEADER_BYTES = 4 * STREAMS;
const CODE_SECTION = 10;

/** Moves the module's next byte to or from a stream, and returns it. */
type Move = (stream: number) => number;

/** Operands that it does not know count as opcodes, which costs some compression and no correctness. */
function walk(length: number, move: Move): void {
  let at = 0;
  const byte = (stream: number) => (at++ < length ? move(stream) : 0);
  const number = (stream: number) => {
    for (let value = 0, shift = 0; ; shift += 7) {
      const next = byte(stream);
      value |= (next & 0x7f) << shift;
      if (next < 0x80) return value;
    }
  };
  const instruction = () => {
    const opcode = byte(OPCODES);
    if (opcode === 0x20) number(LOCALS);
    else if (opcode === 0x21 || opcode === 0x22) number(WRITTEN_LOCALS);
    else if (opcode === 0x41 || opcode === 0x42) number(CONSTANTS);
    else if (opcode === 0x10) number(CALLS);
    else if (opcode === 0x0c || opcode === 0x0d) number(LABELS);
    else if (opcode === 0x0e) for (let left = number(LABELS); left >= 0 && at < length; left--) number(LABELS);
    else if (opcode >= 0x28 && opcode <= 0x3e) {
      number(OPCODES);
      number(OFFSETS);
    } else if (opcode === 0x43 || opcode === 0x44) for (let left = 4 * (opcode - 0x42); left > 0; left--) byte(OPCODES);
    else if ((opcode >= 0x02 && opcode <= 0x04) || opcode === 0x11 || opcode === 0xfc) number(OPCODES);
  };
  const body = () => {
    const end = Math.min(number(SIZES) + at, length);
    for (let left = 2 * number(OPCODES); left > 0 && at < end; left--) number(OPCODES);
    while (at < end) instruction();
  };

  while (at < 8) byte(OTHER_SECTIONS);
  while (at < length) {
    const section = byte(OTHER_SECTIONS);
    const end = Math.min(number(SIZES) + at, length);
    if (section === CODE_SECTION) for (number(SIZES); at < end; ) body();
    else while (at < end) byte(OTHER_SECTIONS);
  }
}

/** Where each stream starts, and then the streams. */
export function split(module: Uint8Array): Uint8Array {
  const streams = Array.from({ length: STREAMS }, (): number[] => []);
  let at = 0;
  walk(module.length, (stream) => {
    const byte = module[at++] ?? 0;
    streams[stream]?.push(byte);
    return byte;
  });
  const result = new Uint8Array(HEADER_BYTES + module.length);
  let start = HEADER_BYTES;
  streams.forEach((stream, index) => {
    new DataView(result.buffer).setUint32(4 * index, start);
    result.set(stream, start);
    start += stream.length;
  });
  return result;
}

export function join(streams: Uint8Array): Uint8Array<ArrayBuffer> {
  const header = new DataView(streams.buffer, streams.byteOffset);
  const places = Uint32Array.from({ length: STREAMS }, (_, index) => header.getUint32(4 * index));
  const module = new Uint8Array(streams.length - HEADER_BYTES);
  let at = 0;
  walk(module.length, (stream) => {
    const place = places[stream] ?? 0;
    places[stream] = place + 1;
    return (module[at++] = streams[place] ?? 0);
  });
  return module;
}
