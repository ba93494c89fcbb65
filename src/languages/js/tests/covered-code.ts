// Maps a change in a JS or TS module to entries of the test map: the functions that differ, and the file's top level.
import type { Sides } from '../../../graph/both-sides.js';
import type { Change } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import type { CoveredCode } from '../../../graph/findings.js';
import type { Graph } from '../../../graph/types.js';
import { attempt } from '../../../runtime/errors.js';
import type { FunctionRange, RecordedVersions } from '../../language.js';
import { functionsOf, type ModuleFunctions } from '../extract/functions.js';
import { isToolConfig, jsDialectOf } from '../files.js';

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
          configs.includes(file) && kind !== 'type' && kind !== 'glob' && recorded.symbolsOf(to).length === 0;
        if (isImported || isNamed) files.add(to);
      }
    return files;
  }),
);

export function jsCoveredCode(
  change: Change,
  { before, after, graph }: Sides,
  recorded: RecordedVersions,
): CoveredCode {
  const { file, from = file, status, symbols } = change;
  const coveredCode: CoveredCode = { symbols: [], tests: [], wide: [] };
  const whole = [{ file: from, name: '' }];
  const isLoaded = recorded.symbolsOf(from).length > 0;
  if (status === 'added' || graph.nodeOf(file).runnable)
    return { ...coveredCode, symbols: isLoaded ? whole : [], isNear: true };

  const [oldText, text] = [before.node(from), after.node(file)].map((node) => recorded.textOf(node?.oid));
  // The compiler copies the values of a `const enum` into the modules that use it, which then need not load this one.
  const isUnseen = !isLoaded || codeOutsideTests(recorded)(graph).has(from) || /\bconst\s+enum\b/.test(oldText ?? '');
  if (isUnseen) coveredCode.wide.push(file);
  // A test that names the file and never loads it may read it as text.
  for (const { from: user, kind } of graph.dependents(from))
    if (/^(url|glob|data)$/.test(kind) && graph.nodeOf(user).role === 'test') coveredCode.wide.push(user);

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
  return {
    ...coveredCode,
    symbols: changed.map((name) => ({
      file,
      name,
      label: isRecorded(name) && now?.hashes.has(name) ? name : undefined,
    })),
    // A test may list a module's exports.
    isNear: !!old && [...(now?.exports ?? [])].some((name) => !old.exports.has(name)),
    changesTypes: old?.types !== now?.types,
  };
}
