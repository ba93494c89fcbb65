// What differs between two versions of a module.
import { perObject } from '../../../graph/collections.js';
import { WHOLE, type ChangedSymbol, type ChangeKind } from '../../../graph/marks.js';
import type { Comparison, Version } from '../../language.js';
import { displayName, EFFECTS, NAMESPACE, rootOf, type Declaration, type JsFacts } from '../facts.js';
import { exportedNames, moduleIn, originOfLocal } from '../link/exports.js';
import { goesOn } from '../impact/limits.js';
import { indexModule, markUsers, toMarkSet, withinModule, type Mark, type MarkKind } from '../impact/marks.js';
import { CAME_OR_WENT, editFinder, rate, withinClass } from './kinds.js';

type Module = Version<JsFacts>;

const BOTH: MarkKind[] = ['value', 'type'];

function differences(before: Declaration, after: Declaration): MarkKind[] {
  const kinds: MarkKind[] = [];
  if (before.hash !== after.hash) kinds.push('value');
  if (before.shape !== after.shape) kinds.push('type');
  return kinds;
}

const bindingsOf = perObject(({ bindings }: JsFacts) => new Map(bindings.toReversed()));

/** What a local name stands for, as written. */
function meaningOf(facts: JsFacts, local: string): string {
  const binding = bindingsOf(facts).get(local);
  return binding ? `${binding.name} from ${facts.imports[binding.from]!.specifier}` : local;
}

/** Whether two local names are one thing: by another path, through a barrel, or moved unchanged to another file. */
function isSameThing(before: Module, oldLocal: string, after: Module, newLocal: string): boolean {
  const isWrittenAlike = meaningOf(before.facts, oldLocal) === meaningOf(after.facts, newLocal);
  if (!before.graph || !after.graph || (isWrittenAlike && before.file === after.file)) return isWrittenAlike;
  const old = originOfLocal(before.graph, before.file, oldLocal);
  const now = originOfLocal(after.graph, after.file, newLocal);
  if (old.name !== now.name) return false;
  if (old.module === now.module || (old.module === before.file && now.module === after.file)) return true;
  const hasLeft = !moduleIn(after.graph, old.module)?.declarations.some(({ name }) => name === old.name);
  return hasLeft && !!old.declaration && !!now.declaration && !differences(old.declaration, now.declaration).length;
}

const localsOf = ({ bindings, declarations }: JsFacts) =>
  new Set([...declarations.map(({ name }) => name), ...bindings.map(([name]) => name)]);

function changedLocals(before: Module, after: Module): Map<string, MarkKind[]> {
  const [oldLocals, newLocals] = [localsOf(before.facts), localsOf(after.facts)];
  const old = new Map(before.facts.declarations.map((each) => [each.name, each]));
  const now = new Map(after.facts.declarations.map((each) => [each.name, each]));
  const kindsOf = (name: string): MarkKind[] => {
    // Code that holds a whole object notices a property that comes or goes.
    const isPart = name.includes('.') && old.has(rootOf(name)) && now.has(rootOf(name));
    if (isPart && old.has(name) !== now.has(name)) {
      if (now.get(name)?.overridesNothing) return ['new'];
      return (old.get(name) ?? now.get(name))?.hidden ? ['value'] : BOTH;
    }
    if (!newLocals.has(name)) return ['gone'];
    if (!oldLocals.has(name)) return ['new'];
    if (old.has(name) && now.has(name)) return differences(old.get(name)!, now.get(name)!);
    return isSameThing(before, name, after, name) ? [] : BOTH;
  };
  return new Map([...new Set([...oldLocals, ...newLocals])].map((name) => [name, kindsOf(name)]));
}

function changedExports(before: Module, after: Module): Mark[] {
  const [old, now] = [new Map(before.facts.exports), new Map(after.facts.exports)];
  const kindsOf = (name: string): MarkKind[] => {
    const [oldLocal, newLocal] = [old.get(name), now.get(name)];
    if (oldLocal === undefined) return ['new'];
    if (newLocal === undefined) return ['gone'];
    return oldLocal === newLocal || isSameThing(before, oldLocal, after, newLocal) ? [] : BOTH;
  };
  const names = new Set([...old.keys(), ...now.keys()]);
  return [...names].flatMap((name) => kindsOf(name).map((kind) => ({ kind, name })));
}

/** The names that came or went with an `export *`; undefined when they cannot be told. */
function changedStars(before: Module, after: Module): Mark[] | undefined {
  const [oldStars, newStars] = [before, after].map(({ facts }) =>
    facts.stars.map((at) => facts.imports[at]!.specifier),
  );
  const lost = oldStars!.filter((each) => !newStars!.includes(each));
  if (lost.length === 0 && oldStars!.length === newStars!.length) return [];
  const [old, now] = [before, after].map(({ graph, file }) => graph && exportedNames(graph, file));
  if (!old || !now) return lost.length === 0 ? [] : undefined;
  const only = (names: string[], others: string[], kind: MarkKind) =>
    names.filter((name) => !others.includes(name)).map((name) => ({ kind, name }));
  const gone = only(old, now, 'gone');
  // A package's names are not known, and another file may now supply the same names.
  return lost.length > 0 && gone.length === 0 ? undefined : [...gone, ...only(now, old, 'new')];
}

function labelOf(name: string): string {
  if (name === EFFECTS) return 'top-level code';
  return displayName(name).replace(/^<(.*) .*>$/s, (_, specifier: string) => specifier.replaceAll('·', '.'));
}

export function compareModules(before: Module, after: Module, comparison: Comparison): ChangedSymbol[] {
  const locals = changedLocals(before, after);
  const stars = changedStars(before, after);
  const [oldIndex, newIndex] = [indexModule(before.facts), indexModule(after.facts)];
  const isOpaque = before.facts.opaque || after.facts.opaque;
  const declared = new Set(after.facts.declarations.map(({ name }) => name));
  // One that has moved to another file is the same too, and took what it uses along.
  const isUnaltered = (name: string) => locals.get(name)!.length === 0 && declared.has(name);
  const editOf = editFinder(before, after, comparison);
  const symbols = new Map<string, Mark[]>();
  const takenFor = new Map<string, ChangeKind | undefined>();
  const add = (name: string, marks: Mark[], kind: ChangeKind | undefined) => {
    if (!symbols.get(name)?.length) takenFor.set(name, kind);
    symbols.set(name, [...(symbols.get(name) ?? []), ...marks]);
  };
  const reachOf = (seeds: Mark[], name: string) => {
    const starts = seeds.map(withinClass);
    const marks = [...starts, ...markUsers(newIndex, starts, withinModule(newIndex))];
    const isEffect = (mark: Mark) =>
      mark.name === EFFECTS && goesOn(mark.limit) && (mark.kind !== 'type' || name === EFFECTS);
    return [...newIndex.exported(marks), ...marks.filter(isEffect)];
  };

  for (const [name, kinds] of locals) {
    const [ownerKind] = (name.includes('.') && locals.get(rootOf(name))) || [];
    if (kinds.length === 0 || ownerKind === 'new') continue;
    const seeds = kinds.map((kind) => ({ kind, name }));
    const [kind] = kinds;
    // A declaration that was edited to take up a name, or to drop it, is a change of its own.
    const cameOrWent = kind === 'gone' || kind === 'new';
    const index = kind === 'gone' ? oldIndex : newIndex;
    const starts = cameOrWent
      ? index
          .usersOf(seeds[0]!)
          .filter(({ declaration, how }) => how !== 'types' && isUnaltered(declaration))
          .flatMap(({ declaration, how }) => {
            const felt: MarkKind[] = kind === 'gone' ? [kind] : how === 'exposes' ? ['type'] : BOTH;
            return felt.map((each) => ({ kind: each, name: declaration }));
          })
      : seeds;
    const isImportAlone = cameOrWent && starts.length === 0 && meaningOf(index.facts, name) !== name;
    if (isImportAlone && !isOpaque) continue;
    const widest = reachOf(starts, name);
    // The syntax trees are compared only for a change that another file could notice.
    const edit = widest.length > 0 && !isOpaque && kind !== 'new' ? editOf(name) : undefined;
    const rated = rate({ name, kinds, edit, before: before.facts, after: after.facts });
    add(
      labelOf(ownerKind === 'gone' ? rootOf(name) : name),
      rated.seeds ? reachOf(rated.seeds, name) : widest,
      rated.kind,
    );
  }
  for (const mark of [...changedExports(before, after), ...(stars ?? [])])
    add(mark.name, [mark], CAME_OR_WENT[mark.kind]);
  if (!stars) add('export *', [{ kind: 'gone', name: NAMESPACE }], 'removal');

  return Array.from(symbols, ([name, marks]) => {
    const isWhole = isOpaque || marks.some((mark) => mark.name === EFFECTS || mark.name === NAMESPACE);
    return { name, kind: takenFor.get(name), marks: isWhole ? WHOLE : toMarkSet(marks) };
  });
}
