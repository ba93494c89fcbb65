import { expect, test } from 'vitest';
import { printable, shellWord } from '../../src/report/escape.js';
import { decodeNames, pathOnDisk } from '../../src/text/file-names.js';

test.each([
  ['e9', '\\xe9'],
  ['c3a9e9', 'é\\xe9'],
  ['efbfbd', '\ufffd'],
  ['eda080', '\\xed\\xa0\\x80'],
  ['f09f8e89f09f', '🎉\\xf0\\x9f'],
  // The character that stands for the byte e9.
  ['f48fbba9', '\\xf4\\x8f\\xbb\\xa9'],
])('a file name of the bytes %s is kept, and shown as %s', (hex, shown) => {
  const name = decodeNames(Buffer.from(hex, 'hex'));
  expect([Buffer.from(pathOnDisk(name)).toString('hex'), printable(name)]).toEqual([hex, shown]);
});

test('a shell gets the bytes of a name', () => {
  expect(shellWord(decodeNames(Buffer.from("l'\xe9.rb", 'latin1')))).toBe("$'l\\'\\xe9.rb'");
});
