// What differs between two versions of a module.
import { perObject } from '../../../graph/collections.js';
import { WHOLE, type ChangedSymbol, type ChangeKind } from '../../../graph/marks.js';
import type { Comparison, Version } from '../../language.js';
import { definitionIn } from '../../resolution.js';
import { displayName, EFFECTS, NAMESPACE, rootOf, starSpecifiers } from '../facts.js';
import type { Declaration, JsFacts } from '../facts.js';
import { toMarkSet, type Mark, type MarkKind } from '../marks.js';
import { codeModelsOf, type Model } from '../model/index.js';
import type { ModuleWithClasses } from '../model/classes.js';
import { markUsers, withinModule } from './follow.js';
import { goesOn } from './limits.js';
import { breakingMarks, memberMarks } from './declaration-marks.js';
import { CAME_OR_WENT, editFinder, rate, withinClass } from './kinds.js';

/** A version from another branch has no model. */
type Module = Version<JsFacts> & { model?: Model };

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
  return binding ? `${binding.name} from ${facts.imports[binding.from]?.specifier}` : local;
}

/** Whether two local names mean one declaration, even if its import path differs or it has moved unchanged. */
function meansTheSame(before: Module, oldLocal: string, after: Module, newLocal: string): boolean {
  const isWrittenAlike = meaningOf(before.facts, oldLocal) === meaningOf(after.facts, newLocal);
  if (!before.model || !after.model || (isWrittenAlike && before.file === after.file)) return isWrittenAlike;
  const old = definitionIn(before.model.resolveLocal(before.file, oldLocal));
  const now = definitionIn(after.model.resolveLocal(after.file, newLocal));
  if (!old || !now) return !old && !now && isWrittenAlike;
  if (old.name !== now.name) return false;
  if (old.module === now.module || (old.module === before.file && now.module === after.file)) return true;
  const hasLeft = !after.model.factsOf(old.module)?.declarations.some(({ name }) => name === old.name);
  return hasLeft && !!old.declaration && !!now.declaration && !differences(old.declaration, now.declaration).length;
}

const localsOf = ({ bindings, declarations }: JsFacts) =>
  new Set([...declarations.map(({ name }) => name), ...bindings.map(([name]) => name)]);

function changedLocals(before: Module, after: Module, index: ModuleWithClasses): Map<string, MarkKind[]> {
  const [oldLocals, newLocals] = [localsOf(before.facts), localsOf(after.facts)];
  const old = new Map(before.facts.declarations.map((each) => [each.name, each]));
  const now = new Map(after.facts.declarations.map((each) => [each.name, each]));
  const kindsOf = (name: string): MarkKind[] => {
    // Code that uses a whole object notices a property that comes or goes.
    const isPart = name.includes('.') && old.has(rootOf(name)) && now.has(rootOf(name));
    if (isPart && old.has(name) !== now.has(name)) {
      if (now.has(name) && index.isMember(name) && index.inherited(name) !== 'found') return ['new'];
      return (old.get(name) ?? now.get(name))?.hidden ? ['value'] : BOTH;
    }
    if (!newLocals.has(name)) return ['gone'];
    if (!oldLocals.has(name)) return ['new'];
    const [was, is] = [old.get(name), now.get(name)];
    if (was && is) return differences(was, is);
    return meansTheSame(before, name, after, name) ? [] : BOTH;
  };
  return new Map([...new Set([...oldLocals, ...newLocals])].map((name) => [name, kindsOf(name)]));
}

function changedExports(before: Module, after: Module): Mark[] {
  const [old, now] = [new Map(before.facts.exports), new Map(after.facts.exports)];
  const kindsOf = (name: string): MarkKind[] => {
    const [oldLocal, newLocal] = [old.get(name), now.get(name)];
    if (oldLocal === undefined) return ['new'];
    if (newLocal === undefined) return ['gone'];
    return oldLocal === newLocal || meansTheSame(before, oldLocal, after, newLocal) ? [] : BOTH;
  };
  const names = new Set([...old.keys(), ...now.keys()]);
  return [...names].flatMap((name) => kindsOf(name).map((kind) => ({ kind, name })));
}

/** The names that came or went with an `export *`. Undefined when they are not known. */
function changedStars(before: Module, after: Module): Mark[] | undefined {
  const [oldStars, newStars] = [starSpecifiers(before.facts), starSpecifiers(after.facts)];
  const lost = oldStars.filter((each) => !newStars.includes(each));
  if (lost.length === 0 && oldStars.length === newStars.length) return [];
  const [old, now] = [before, after].map(({ model, file }) => model?.exportedNames(file));
  if (!old?.isComplete || !now?.isComplete) return lost.length === 0 ? [] : undefined;
  const only = (names: string[], others: string[], kind: MarkKind) =>
    names.filter((name) => !others.includes(name)).map((name) => ({ kind, name }));
  // The names that an `export *` took from a package are not known.
  const isPackage = (specifier: string) => before.model?.filesOf({ importer: before.file, specifier }).length === 0;
  if (lost.some(isPackage)) return undefined;
  const isReplaced = (name: string) => {
    const [was, is] = [before, after].map(({ model, file }) => definitionIn(model!.resolveExport(file, name)));
    if (!was || !is || was.module === is.module) return false;
    return !was.declaration || before.model!.digestOf(was) !== after.model!.digestOf(is);
  };
  const replaced = lost.length > 0 ? old.names.filter(isReplaced) : [];
  return [
    ...only(old.names, now.names, 'gone'),
    ...only(now.names, old.names, 'new'),
    ...replaced.flatMap((name) => BOTH.map((kind) => ({ kind, name }))),
  ];
}

function labelOf(name: string): string {
  if (name === EFFECTS) return 'top-level code';
  return displayName(name).replace(/^<(.*) .*>$/s, (_, specifier: string) => specifier.replaceAll('·', '.'));
}

export function compareModules(old: Version<JsFacts>, now: Version<JsFacts>, comparison: Comparison): ChangedSymbol[] {
  const models = codeModelsOf(comparison);
  const modelOf = ({ graph }: Version<JsFacts>) => [models.before, models.after].find((model) => model.graph === graph);
  const before: Module = { ...old, model: modelOf(old) };
  const after: Module = { ...now, model: modelOf(now) };
  const oldIndex = (before.model ?? models.before).moduleOf(before.file, before.facts);
  const newIndex = (after.model ?? models.after).moduleOf(after.file, after.facts);
  const locals = changedLocals(before, after, newIndex);
  const stars = changedStars(before, after);
  const isOpaque = before.facts.opaque || after.facts.opaque;
  const declared = new Set(after.facts.declarations.map(({ name }) => name));
  // A declaration that has moved to another file shows no difference either, but it no longer uses anything here.
  const isUnaltered = (name: string) => locals.get(name)?.length === 0 && declared.has(name);
  const editOf = editFinder(before, after, comparison);
  const symbols = new Map<string, Mark[]>();
  const changeKinds = new Map<string, ChangeKind | undefined>();
  const add = (name: string, marks: Mark[], kind: ChangeKind | undefined) => {
    if (!symbols.get(name)?.length) changeKinds.set(name, kind);
    symbols.set(name, [...(symbols.get(name) ?? []), ...marks]);
  };
  const reachOf = (seeds: Mark[], name: string) => {
    const starts = seeds.map(withinClass);
    const marks = [...starts, ...markUsers(newIndex, starts, withinModule(newIndex))];
    const isEffect = (mark: Mark) =>
      mark.name === EFFECTS && goesOn(mark.limit) && (mark.kind !== 'type' || name === EFFECTS);
    return [...newIndex.exported(marks), ...marks.filter(isEffect), ...memberMarks(after, starts, marks)];
  };

  /** What a member that comes or goes changes for the code that never names it. */
  function implicitSeeds(name: string): Mark[] {
    const index = declared.has(name) ? newIndex : oldIndex;
    if (oldIndex.declarationOf(name) && declared.has(name)) return [];
    return index.implicitUsersOf(name, true).map(({ declaration }) => ({ kind: 'value', name: declaration }));
  }

  for (const [name, kinds] of locals) {
    const [ownerKind] = (name.includes('.') && locals.get(rootOf(name))) || [];
    const [kind] = kinds;
    if (kind === undefined || ownerKind === 'new') continue;
    const seeds = kinds.map((each) => ({ kind: each, name }));
    // A name that comes or goes marks only its unedited users. An edited user is a change of its own.
    const cameOrWent = kind === 'gone' || kind === 'new';
    const index = kind === 'gone' ? oldIndex : newIndex;
    const starts = cameOrWent
      ? index
          .usersOf({ kind, name })
          .filter(({ declaration, how }) => how !== 'types' && isUnaltered(declaration))
          .flatMap(({ declaration, how }) => {
            const marked: MarkKind[] = kind === 'gone' ? [kind] : how === 'exposes' ? ['type'] : BOTH;
            return marked.map((each) => ({ kind: each, name: declaration }));
          })
      : seeds;
    const isImportAlone = cameOrWent && starts.length === 0 && meaningOf(index.facts, name) !== name;
    if (isImportAlone && !isOpaque) continue;
    const widest = reachOf([...starts, ...implicitSeeds(name)], name);
    // The syntax trees are compared only for a change that another file could notice.
    const edit = widest.length > 0 && !isOpaque && kind !== 'new' ? editOf(name) : undefined;
    const rated = rate({ name, kinds, edit, before: before.facts, after: after.facts });
    const marks = rated.seeds ? reachOf(rated.seeds, name) : widest;
    const mayOverride = kind === 'new' && newIndex.isMember(name) && newIndex.inherited(name) === 'unknown';
    const overriding = mayOverride ? newIndex.exported([{ kind: 'member', name }]) : [];
    const breaking = breakingMarks(after.file, comparison).filter(
      (mark) => mark.name === name || (kind === 'new' && rootOf(mark.name) === name),
    );
    add(labelOf(ownerKind === 'gone' ? rootOf(name) : name), [...marks, ...overriding, ...breaking], rated.kind);
  }
  for (const mark of [...changedExports(before, after), ...(stars ?? [])])
    add(mark.name, [mark], CAME_OR_WENT[mark.kind]);
  if (stars?.length === 0 && starSpecifiers(after.facts).length > starSpecifiers(before.facts).length)
    add('export *', [], 'addition');
  if (!stars) add('export *', [{ kind: 'gone', name: NAMESPACE }], 'removal');

  return Array.from(symbols, ([name, marks]) => {
    const isWhole = isOpaque || marks.some((mark) => mark.name === EFFECTS || mark.name === NAMESPACE);
    const ofDeclarations = toMarkSet(marks.filter((mark) => 'file' in mark));
    return {
      name,
      kind: changeKinds.get(name),
      marks: isWhole ? new Set([...WHOLE, ...ofDeclarations]) : toMarkSet(marks),
    };
  });
}
