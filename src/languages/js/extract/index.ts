// A large module keeps the scans of its functions, so that its next version is parsed only where it differs.
import type { Earlier } from '../../language.js';
import { keepingTrees } from '../../kept-trees.js';
import type { JsFacts } from '../facts.js';
import type { JsDialect } from '../files.js';
import { needsWholeTree } from './conventions.js';
import { areInPlace, emptyShared, loneFunctionsIn, type LoneFunction } from './lone-functions.js';
import { draftModule, type DraftedModule } from './module.js';
import { scannerWith, type StoredScan } from './stored-scans.js';

/** Of a source, in characters. A smaller one is quick to parse whole, and keeps no scans. */
const LARGE = 20_000;

/** What `Facts.reusable` holds. */
interface Reusable {
  grammar: string;
  functions: (LoneFunction & { scan: StoredScan })[];
}

interface ReadModule extends DraftedModule {
  /** The declarations whose nodes lack the function's body. */
  emptied: string[];
}

function reusableOf({ grammar, drafts, facts, lineAt }: DraftedModule, scans: Map<number, StoredScan>) {
  // An import in a function is a fact of the module, with a line of its own.
  const loads = ({ start, end }: LoneFunction) => {
    const [first, last] = [lineAt(start), lineAt(end)];
    return facts.imports.some(({ line }) => line >= first && line <= last);
  };
  const functions = loneFunctionsIn(drafts)
    .filter((each) => scans.has(each.start) && !loads(each))
    .map((each) => ({ ...each, scan: scans.get(each.start)! }));
  return grammar && functions.length > 0 ? JSON.stringify({ grammar, functions } satisfies Reusable) : undefined;
}

function readLarge(source: string, dialect: JsDialect, earlier?: Earlier): ReadModule {
  const stored = earlier && (JSON.parse(earlier.reusable) as Reusable);
  const shared = emptyShared(source, earlier?.source ?? '', stored?.functions ?? []);
  const scans = new Map(Array.from(shared.functions, ([start, { scan }]) => [start, scan]));
  const module = draftModule(source, dialect, { code: shared.code, scanner: scannerWith(scans) });
  if (stored && (module.grammar !== stored.grammar || !areInPlace(shared, module.drafts)))
    return readLarge(source, dialect);
  module.finish().reusable = reusableOf(module, scans);
  return { ...module, emptied: Array.from(shared.functions.values(), ({ name }) => name) };
}

export const trees = keepingTrees((source, dialect: JsDialect, earlier): ReadModule => {
  if (source.length >= LARGE && !needsWholeTree(source)) return readLarge(source, dialect, earlier);
  const module = draftModule(source, dialect);
  module.finish();
  return { ...module, emptied: [] };
});

export const extractJs = (source: string, dialect: JsDialect, earlier?: Earlier): JsFacts =>
  trees.readAndKeep(source, dialect, earlier).facts;
