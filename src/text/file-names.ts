// A file name is any bytes. So that one that is not UTF-8 survives as a string, in JSON and in the cache, each invalid
// byte is held as a private-use character: 0xE9 as U+10FEE9.

const OFFSET = 0x10fe00;
const RAW_BYTE = /[\u{10fe80}-\u{10feff}]/gu;

/** In bytes read as Latin-1: what has the shape of a multi-byte character, or else one byte above ASCII. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export const hasRawBytes = (name: string): boolean => name.search(RAW_BYTE) >= 0;

export const replaceRawBytes = (name: string, replacement: (byte: number) => string): string =>
  name.replace(RAW_BYTE, (character) => replacement(character.codePointAt(0)! - OFFSET));

/** Decodes a name, or output that holds names, without loss. */
export function decodeNames(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes('\ufffd') && !hasRawBytes(text)) return text;
  return bytes.toString('latin1').replace(SEQUENCE, (sequence) => {
    const raw = Buffer.from(sequence, 'latin1');
    const character = raw.toString();
    if (raw.equals(Buffer.from(character)) && !hasRawBytes(character)) return character;
    return String.fromCodePoint(...Array.from(raw, (byte) => OFFSET + byte));
  });
}

/** A decoded path, in the form that `node:fs` needs to find the file. */
export function pathOnDisk(path: string): string | Buffer {
  if (!hasRawBytes(path)) return path;
  const bytesOf = (character: string) =>
    hasRawBytes(character) ? Buffer.of(character.codePointAt(0)! - OFFSET) : Buffer.from(character);
  return Buffer.concat(Array.from(path, bytesOf));
}
