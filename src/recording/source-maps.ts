// Finds the functions of a source file that stand behind the executed parts of its transformed code.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { decode } from '@jridgewell/sourcemap-codec';
import { lowerBound, memoize } from '../graph/collections.js';
import type { Graph } from '../graph/types.js';
import { functionsIn } from '../languages/covered-code.js';
import type { FunctionRange } from '../languages/language.js';
import { attempt } from '../runtime/errors.js';

/** An offset in the transformed code, and the offset in the source that it comes from. */
type Mapping = [generated: number, original: number];

interface SourceMap {
  mappings: string;
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
}

const INLINE_MAP = /^\/\/[#@] sourceMappingURL=data:application\/json[^,]*;base64,(.*)/;

/** Source maps count lines as JavaScript does. */
const lineStartsIn = (text: string) => [
  0,
  ...Array.from(text.matchAll(/\r\n|[\r\n\u2028\u2029]/g), (match) => match.index + match[0].length),
];

const normalized = (text: string) => text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');

/** Code that no tool has transformed maps to itself, word by word. */
function identityMappings(code: string, source: string): Mapping[] | undefined {
  // Jest turns a `#!` line into an empty one.
  const skipped = /^#!.*/.exec(source)?.[0].length ?? 0;
  const lines = lineStartsIn(code);
  const plain = code.replaceAll('\r\n', '\n');
  const start = plain.indexOf(source.slice(skipped));
  if (start === -1) return undefined;
  const plainLines = lineStartsIn(plain);
  return Array.from(source.slice(skipped).matchAll(/[\w$]+|\S/g), ({ index }) => {
    const line = lowerBound(plainLines, start + index + 1) - 1;
    return [lines[line]! + start + index - plainLines[line]!, skipped + index];
  });
}

/** Undefined if the code cannot be traced to this source. `wrapper` is the length of what the runner put in front. */
function mappingsOf(code: string, wrapper: number, file: string, source: string): Mapping[] | undefined {
  const encoded = INLINE_MAP.exec(code.slice(code.lastIndexOf('sourceMappingURL=data:') - 4))?.[1];
  const map = encoded && attempt(() => JSON.parse(Buffer.from(encoded, 'base64').toString()) as SourceMap);
  if (!map || typeof map.mappings !== 'string') return identityMappings(code, source);
  const own = map.sources.map((name, at) => {
    const content = map.sourcesContent?.[at];
    return content
      ? normalized(content) === source
      : map.sources.length === 1 || basename(name ?? '') === basename(file);
  });
  const [generatedLines, sourceLines] = [lineStartsIn(code), lineStartsIn(source)];
  generatedLines[0] = wrapper;
  // esbuild maps a line's indentation to the end of the line above, which may be in another function.
  const isToken = (offset: number) => /\S/.test(code.charAt(offset));
  return decode(map.mappings).flatMap((segments, line) =>
    segments.flatMap(([column, from = -1, sourceLine = 0, sourceColumn = 0]): Mapping[] => {
      const [start, sourceStart] = [generatedLines[line], sourceLines[sourceLine]];
      return own[from] && start !== undefined && sourceStart !== undefined && isToken(start + column)
        ? [[start + column, sourceStart + sourceColumn]]
        : [];
    }),
  );
}

/** For each offset of a source, the position in `functions` of the innermost function there, or -1. */
function ownersOf(functions: FunctionRange[], length: number, from: 'start' | 'codeStart'): Int32Array {
  const owners = new Int32Array(length + 1).fill(-1);
  functions.forEach((each, at) => owners.fill(at, each[from], each.end));
  return owners;
}

/** Gives the names for a span list such as `10-25,40-60`: the code of one function, without the functions inside it. */
function spanReader(script: string, file: string, source: string, functions: FunctionRange[]) {
  const newline = script.indexOf('\n');
  const wrapper = Number(script.slice(0, newline));
  const mappings = mappingsOf(script.slice(newline + 1), wrapper, file, source) ?? [];
  const offsets = Int32Array.from(mappings, ([generated]) => generated);
  const [inCode, inWhole] = (['codeStart', 'start'] as const).map((from) => {
    const owners = ownersOf(functions, source.length, from);
    return Int32Array.from(mappings, ([, original]) => owners[original] ?? -1);
  }) as [Int32Array, Int32Array];
  const nameOf = (owner: number) => functions[owner]?.name ?? '';
  const traced = new Set([...inCode, ...inWhole]);
  return {
    isTraced: mappings.length > 0,
    /** A function that no code maps to counts as executed whenever its file is. */
    untraced: functions.flatMap(({ name }, at) => (traced.has(at) ? [] : name)),
    namesFor: memoize((spans: string) => {
      const owners = new Set<number>();
      spans.split(',').forEach((span, index) => {
        const [start = 0, end = 0] = span.split('-').map(Number);
        const [first, last] = [lowerBound(offsets, start), lowerBound(offsets, end)];
        // A function may have nothing but its head to tell it by. In any other place, a head is part of a definition.
        if (index === 0 && start > wrapper && first < last) owners.add(inWhole[first]!);
        for (let at = first; at < last; at++) owners.add(inCode[at]!);
      });
      return Array.from(owners, nameOf);
    }),
  };
}

/** Without a `script`, the recorder did not see the transformed code, and every function of the file counts. */
export function functionFinder(folder: string, graph: Graph, textOf: (file: string) => string) {
  const readersOf = memoize((file: string) => {
    const source = graph.nodeOf(file).language ? normalized(textOf(file)) : '';
    const functions = functionsIn(graph.nodeOf(file), source);
    const readerOf = memoize((script: string) =>
      spanReader(readFileSync(join(folder, `${script}.script`), 'utf8'), file, source, functions),
    );
    return { all: functions.map(({ name }) => name), readerOf };
  });
  const recordedWhole = new Set<string>();
  function functionsAt(file: string, script: string, spans: string[]): Set<string> {
    const { all, readerOf } = readersOf(file);
    const reader = script === '' || all.length === 0 ? undefined : readerOf(script);
    if (reader?.isTraced) return new Set(['', ...reader.untraced, ...spans.flatMap(reader.namesFor)]);
    if (all.length > 0 && graph.nodeOf(file).role === 'source') recordedWhole.add(file);
    return new Set(['', ...all]);
  }
  return { functionsAt, recordedWhole };
}
