// A set of tests as text: base64 of a bitmap with one bit for each test, the lowest first. In format 2 a zero byte is
// followed by the number of zero bytes that it stands for, so that a set's size depends on its members alone.

/** `positions` are sorted. */
export function encodeSet(positions: Iterable<number>): string {
  const bytes: number[] = [];
  let last = -1;
  for (const position of positions) {
    const byte = position >> 3;
    if (byte > last + 1) {
      bytes.push(0);
      let zeros = byte - last - 1;
      for (; zeros > 127; zeros >>= 7) bytes.push((zeros & 127) | 128);
      bytes.push(zeros);
    }
    if (byte > last) bytes.push(0);
    bytes[bytes.length - 1]! |= 1 << (position & 7);
    last = byte;
  }
  return Buffer.from(bytes).toString('base64');
}

/** Calls `visit` with each byte that has a member, and its place in the bitmap. False if the set ends in mid-number. */
function eachByte(text: string, version: number, visit: (bits: number, place: number) => void): boolean {
  const bytes = Buffer.from(text, 'base64');
  for (let at = 0, place = 0; at < bytes.length; at++) {
    const bits = bytes[at]!;
    if (bits !== 0) visit(bits, place++);
    else if (version === 1) place++;
    else
      for (let unit = 1, isLast = false; !isLast; unit *= 128) {
        const part = bytes[++at];
        if (part === undefined) return false;
        place += (part & 127) * unit;
        isLast = part < 128;
      }
  }
  return true;
}

export function decodeSet(text: string, version: number): number[] {
  const positions: number[] = [];
  eachByte(text, version, (bits, place) => {
    for (let bit = 0; bit < 8; bit++) if (bits & (1 << bit)) positions.push(place * 8 + bit);
  });
  return positions;
}

/** Node skips what is no base64, so a damaged set would otherwise read as one with fewer tests. */
export function isValidSet(text: unknown, version: number, tests: number): boolean {
  if (typeof text !== 'string' || text.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(text)) return false;
  if (version === 1 && Buffer.byteLength(text, 'base64') !== Math.ceil(tests / 8)) return false;
  let end = 0;
  return eachByte(text, version, (bits, place) => (end = place * 8 + 32 - Math.clz32(bits))) && end <= tests;
}
