// A large module keeps the scans of its functions, so that its next version is parsed only where it differs.
import { keepingTrees } from '../../kept-trees.js';
import type { PreviousVersion, WithParserState } from '../../partial-parse.js';
import type { JsFacts } from '../facts.js';
import type { JsDialect } from '../files.js';
import { needsWholeTree } from './conventions.js';
import { areInPlace, emptyShared, loneFunctionsIn, type LoneFunction } from './lone-functions.js';
import { draftModule, type DraftedModule } from './module.js';
import { scannerWith, type StoredScan } from './stored-scans.js';

/** In characters. A smaller source is quick to parse whole, and keeps no scans. */
const LARGE = 20_000;

/** A large module's `parserState`, as JSON. */
interface ParserState {
  grammar: string;
  functions: (LoneFunction & { scan: StoredScan })[];
}

interface ReadModule extends DraftedModule {
  /** The declarations whose nodes lack the function's body. */
  emptied: string[];
}

function parserStateOf({ grammar, drafts, facts, lineAt }: DraftedModule, scans: Map<number, StoredScan>) {
  // A function that imports something is parsed every time, since the import's line may have moved.
  const loads = ({ start, end }: LoneFunction) => {
    const [first, last] = [lineAt(start), lineAt(end)];
    return facts.imports.some(({ line }) => line >= first && line <= last);
  };
  const functions = loneFunctionsIn(drafts).flatMap((each) => {
    const scan = scans.get(each.start);
    return scan && !loads(each) ? { ...each, scan } : [];
  });
  return grammar && functions.length > 0 ? JSON.stringify({ grammar, functions } satisfies ParserState) : undefined;
}

function readLarge(source: string, dialect: JsDialect, previous?: PreviousVersion): ReadModule {
  const stored = previous && (JSON.parse(previous.parserState) as ParserState);
  const shared = emptyShared(source, previous?.source ?? '', stored?.functions ?? []);
  const scans = new Map(Array.from(shared.functions, ([start, { scan }]) => [start, scan]));
  const module = draftModule(source, dialect, { code: shared.code, scanner: scannerWith(scans) });
  if (stored && (module.grammar !== stored.grammar || !areInPlace(shared, module.drafts)))
    return readLarge(source, dialect);
  const facts: WithParserState<JsFacts> = module.finish();
  facts.parserState = parserStateOf(module, scans);
  return { ...module, emptied: Array.from(shared.functions.values(), ({ name }) => name) };
}

export const trees = keepingTrees((source, dialect: JsDialect, previous?: PreviousVersion): ReadModule => {
  if (source.length >= LARGE && !needsWholeTree(source)) return readLarge(source, dialect, previous);
  const module = draftModule(source, dialect);
  module.finish();
  return { ...module, emptied: [] };
});

export const extractJs = (source: string, dialect: JsDialect, previous?: PreviousVersion): JsFacts =>
  trees.readAndKeep(source, dialect, previous).facts;
