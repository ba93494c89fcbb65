import { isUtf8 } from 'node:buffer';

/** Text from bytes as editors save them: UTF-8 or UTF-16, with or without a byte-order mark, or else Latin-1. */
export function decodeText(bytes: Buffer): string {
  return decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n');
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const units = () => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  // Without a byte-order mark, UTF-16 is detected by the zero byte in its first character, assumed to be ASCII.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return units().toString('utf16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return units().swap16().toString('utf16le');
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}
