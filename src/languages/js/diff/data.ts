// An imported JSON file is compared key by key.
import type { Change } from '../../../graph/change.js';
import type { ChangedSymbol } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import { parseSettings } from '../../settings.js';
import { toMarkSet, type MarkKind } from '../marks.js';

type Data = Record<string, unknown>;

const isObject = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Whether `after` still has every key and value of `before`. */
function isKept(before: unknown, after: unknown): boolean {
  if (!isObject(before) || !isObject(after)) return JSON.stringify(before) === JSON.stringify(after);
  return Object.keys(before).every((key) => isKept(before[key], after[key]));
}

const TRANSLATIONS = /(^|\/)(locales?|i18n|l10n|translations|langs?|messages)\//;

/** An added key or a translation reaches the files that read the data, and goes no further. */
export function compareData({ file, status }: Change, sides: Comparison): ChangedSymbol[] | undefined {
  if (status !== 'modified' || !file.endsWith('.json')) return undefined;
  const users = sides.graph.dependents(file).filter(({ from }) => sides.graph.node(from)?.role !== 'test');
  if (users.length === 0 || users.some(({ kind }) => kind === 'resolution')) return undefined;
  const [before, after] = sides.factsOf([sides.before.node(file)!, sides.after.node(file)!]).map(parseSettings);
  if (!isObject(before) || !isObject(after)) return undefined;
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((name) => {
    if (JSON.stringify(before[name]) === JSON.stringify(after[name])) return [];
    const cascades = name in before && !isKept(before[name], after[name]) && !TRANSLATIONS.test(file);
    const kinds: MarkKind[] = cascades ? ['value', 'type'] : ['type'];
    const marks = kinds.flatMap((kind) => [name, `default.${name}`].map((path) => ({ kind, name: path })));
    return { name, marks: toMarkSet(marks) };
  });
}
