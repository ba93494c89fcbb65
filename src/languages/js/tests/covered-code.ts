// Maps a change in a JS or TS module to entries of the test map: the functions that differ, and the file's top level.
import type { Sides } from '../../../graph/both-sides.js';
import type { Change } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import { READ, type CoveredCode } from '../../../graph/findings.js';
import { foldersAbove, inFolder } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import { attempt } from '../../../runtime/errors.js';
import type { FunctionRange, RecordedVersions } from '../../language.js';
import { functionsOf, type ModuleFunctions } from '../extract/functions.js';
import { isToolConfig, isTypeScript, jsDialectOf } from '../files.js';

/** The parser throws for a source that is nested too deeply. */
const read = (file: string, text: string | undefined) =>
  text === undefined ? undefined : attempt(() => functionsOf(text, jsDialectOf(file) ?? 'js'));

export const jsFunctionsIn = (file: string, text: string): FunctionRange[] => read(file, text)?.ranges ?? [];

/** The empty name stands for the top level. A function that comes or goes changes that only if code there names it. */
function differing(old: ModuleFunctions, now: ModuleFunctions): string[] {
  const names = [...new Set([...old.hashes.keys(), ...now.hashes.keys()])];
  const hasMoved = [...old.positions].some(([name, position]) => (now.positions.get(name) ?? position) !== position);
  const hasLostExport = [...old.exports].some((name) => !now.exports.has(name));
  return names.filter(
    (name) => old.hashes.get(name) !== now.hashes.get(name) || (name === '' && (hasMoved || hasLostExport)),
  );
}

export function jsChangedSince(file: string, recordedText: string | undefined, text: string | undefined): string[] {
  const [then, old] = [read(file, recordedText), read(file, text)];
  return then && old ? differing(then, old) : [''];
}

/**
 * The code that a runner's config loads outside the tests, such as a plug-in or a global set-up. A set-up file that a
 * config only names is left out if the tests load it, since what it executes is recorded.
 */
const codeOutsideTests = perObject((recorded: RecordedVersions) =>
  perObject((graph: Graph) => {
    const configs = graph.files().filter(isToolConfig);
    const files = new Set(configs);
    for (const file of files)
      for (const { to, kind } of graph.edges(file)) {
        const isImported = /^(import|require|reexport|dynamic-import)$/.test(kind);
        const isNamed =
          configs.includes(file) && kind !== 'type' && kind !== 'glob' && !recorded.symbolsOf(to).includes('');
        if (isImported || isNamed) files.add(to);
      }
    return files;
  }),
);

const isCheckedByTsJest = (file: string, graph: Graph, { textOf }: RecordedVersions) =>
  isTypeScript(file) &&
  foldersAbove(file).some((folder) => textOf(graph.node(inFolder(folder, 'package.json'))?.oid)?.includes('"ts-jest"'));

export function jsCoveredCode(
  change: Change,
  { before, after, graph }: Sides,
  recorded: RecordedVersions,
): CoveredCode {
  const { file, from = file, status, symbols } = change;
  const coveredCode: CoveredCode = { symbols: [], tests: [], wide: [] };
  const asText = { file: from, name: READ };
  const whole = [asText, { file: from, name: '' }];
  const isLoaded = recorded.symbolsOf(from).includes('');
  if (status === 'added' || graph.nodeOf(file).runnable) return { ...coveredCode, symbols: whole, isNear: true };

  const [oldText, text] = [before.node(from), after.node(file)].map((node) => recorded.textOf(node?.oid));
  // The compiler copies the values of a `const enum` into the modules that use it, which then need not load this one.
  const isUnseen = !isLoaded || codeOutsideTests(recorded)(graph).has(from) || /\bconst\s+enum\b/.test(oldText ?? '');
  if (isUnseen) coveredCode.wide.push(file);

  const now = read(file, text);
  const old = status === 'modified' ? read(file, oldText) : undefined;
  const isWithin = (name: string, symbol: string) => `${name}.`.startsWith(`${symbol.replaceAll('#', '.')}.`);
  // A class or a constant is more than its functions.
  const named = symbols?.every((symbol) => now?.hashes.has(symbol.replaceAll('#', '.')))
    ? [...(now?.hashes.keys() ?? [])].filter((name) => symbols.some((symbol) => isWithin(name, symbol)))
    : undefined;
  const changed = named ?? (old && now && differing(old, now));
  if (!changed) return { ...coveredCode, symbols: whole, isNear: true };
  const isRecorded = (name: string) =>
    name !== '' && recorded.isCurrent(file) && !isUnseen && (old ?? now)?.hashes.has(name);
  const changesTypes = old?.types !== now?.types;
  // ts-jest checks the types of each file that a test loads. A test that executes the edit shows a fault in its body.
  const isUnexecuted = changed.some((name) => !recorded.symbolsOf(file).includes(name) && old?.hashes.has(name));
  const isChecked = (changesTypes || isUnexecuted) && !named && isCheckedByTsJest(file, after, recorded);
  const users = isChecked && changesTypes ? graph.dependents(file).map(({ from: user }) => user) : [];
  return {
    ...coveredCode,
    symbols: [
      asText,
      ...changed.map((name) => ({ file, name, label: isRecorded(name) && now?.hashes.has(name) ? name : undefined })),
      ...(isChecked ? [file, ...users] : []).map((each) => ({ file: each, name: '' })),
    ],
    // A test may list a module's exports.
    isNear: !!old && [...(now?.exports ?? [])].some((name) => !old.exports.has(name)),
    changesTypes,
  };
}
