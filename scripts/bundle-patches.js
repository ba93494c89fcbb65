// Changes that esbuild makes to three libraries while it bundles them, for speed.
import { readFileSync } from 'node:fs';

const HELPERS = `
function listOf(length, read) {
  const list = [];
  for (let index = 0; index < length; index++) list.push(read());
  return list;
}
function asciiOf(bytes, start, end) {
  let text = '';
  for (let index = start; index < end; index++) {
    if (bytes[index] > 127) return undefined;
    text += String.fromCharCode(bytes[index]);
  }
  return text;
}
const textOf = (bytes, start, end) => asciiOf(bytes, start, end) ?? new TextDecoder().decode(bytes.subarray(start, end));
`;

const SWAPS = [
  [/Array\.from\(\{ length: buffer\.readVarInt\(\) \}, /g, 'listOf(buffer.readVarInt(), '],
  [
    /new TextDecoder\(\)\.decode\((this\.\w+)\.slice\(startOffset, startOffset \+ length\)\)/g,
    'textOf($1, startOffset, startOffset + length)',
  ],
  [/(this\.(?:array|source))\.slice\(/g, '$1.subarray('],
  [
    /decodeString\(bytes, flags\) \{/g,
    `$&
    const value = bytes.length > 200 ? undefined : asciiOf(bytes, 0, bytes.length);
    if (value !== undefined) return { encoding: 'utf-8', validEncoding: true, value };`,
  ],
];

/**
 * Prism's generated deserializer spends most of its time in three built-ins that are slow on small inputs. Its version
 * is pinned, and the build fails if a pattern is not found.
 */
export const fasterPrism = {
  name: 'faster-prism',
  setup(build) {
    build.onLoad({ filter: /prism[\\/]src[\\/]deserialize\.js$/ }, ({ path }) => {
      const swap = (source, [pattern, replacement]) => {
        if (source.search(pattern) === -1) throw new Error(`${path} does not hold ${pattern}`);
        return source.replace(pattern, replacement);
      };
      return { contents: SWAPS.reduce(swap, readFileSync(path, 'utf8')) + HELPERS };
    });
  },
};

/** kaskd gives cosmiconfig its own loaders. The built-in ones would load node:crypto, and add Babel's code frames. */
export const leanCosmiconfig = {
  name: 'lean-cosmiconfig',
  setup(build) {
    build.onLoad({ filter: /cosmiconfig[\\/]dist[\\/]loaders\.js$/ }, () => ({ contents: '' }));
  },
};

/** kaskd reads HTML without decoding its entities, so their tables need not be in the bundle. */
export const leanHtmlparser = {
  name: 'lean-htmlparser',
  setup(build) {
    build.onLoad({ filter: /htmlparser2[\\/]dist[\\/]Tokenizer\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /^import .* from "entities\/decode";/,
        'const DecodingMode = {}, htmlDecodeTree = [], xmlDecodeTree = []; class EntityDecoder {}',
      ),
    }));
  },
};
