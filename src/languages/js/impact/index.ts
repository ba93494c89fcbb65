// How the marks on a module's exports reach a module that imports it.
import { groupBy, memoize } from '../../../graph/collections.js';
import { NO_STEP, WHOLE, WHOLE_FILE, type Propagate, type Step, type MarkSet } from '../../../graph/marks.js';
import type { Sides } from '../../../graph/both-sides.js';
import { decide } from '../../rules.js';
import { CONSTRUCTOR, EFFECTS, lastNameOf, NAMESPACE, rootOf, type JsFacts } from '../facts.js';
import { exportedNames, moduleIn } from '../link/exports.js';
import { soleDefiner } from '../link/method-calls.js';
import { IMPORT_RULES, readMarks, throughTypes } from './imports.js';
import { goesOn, notices } from './limits.js';
import { acrossModules, aliasesAlone, indexModule, markUsers, runsIt, toMarkSet, touches, type Mark } from './marks.js';
import { pastBarrel } from './moves.js';

export function jsPropagation(sides: Sides): Propagate {
  const { before, after, graph } = sides;
  const exists = (file: string) => after.node(file) !== undefined;
  const edgesOf = memoize((file: string) => groupBy(graph.edges(file), ({ to }) => to));
  const marksIn = memoize(readMarks);
  const namesNow = memoize((file: string) => (exists(file) ? exportedNames(after, file) : []));
  const namesGone = memoize((file: string) => {
    const now = namesNow(file);
    return now ? (exportedNames(before, file)?.filter((name) => !now.includes(name)) ?? []) : [];
  });
  /** The marks that a change to a whole file puts on one of its names. */
  const everyKind = (file: string, exported: string, name = exported): Mark[] => {
    const isGone = !exists(file) || namesGone(file).includes(exported);
    return (isGone ? (['gone'] as const) : (['value', 'type'] as const)).map((kind) => ({ kind, name }));
  };
  const everyExport = memoize((file: string) => {
    const now = exists(file) ? namesNow(file) : exportedNames(before, file);
    return now && [...now, ...namesGone(file)].flatMap((name) => everyKind(file, name));
  });

  /** What `export *` hands on. The barrel's own exports come first, and `default` is not among them. */
  function starred(file: string, set: MarkSet, { exports }: JsFacts): Mark[] | undefined {
    const marks = set.has(WHOLE_FILE) ? everyExport(file) : marksIn(set).all;
    const isHidden = (mark: Mark) => touches('default', mark) || exports.some(([name]) => touches(name, mark));
    return marks?.filter((mark) => !isHidden(mark));
  }

  const changedMembers = memoize((set: MarkSet) =>
    groupBy(
      marksIn(set).all.filter(({ kind, name }) => kind === 'value' && name.includes('.')),
      ({ name }) => lastNameOf(name),
    ),
  );

  const snapshots = [after.snapshot(false), before.snapshot(false)];

  /** Whether a module calls, on an object of any type, a marked method that no other file's class has. */
  function callsByName(file: string, set: MarkSet, facts: JsFacts): boolean {
    const isOwn = (method: string) => snapshots.some((snapshot) => soleDefiner(method, snapshot) === file);
    const isFelt = (method: string) =>
      changedMembers(set)
        .get(method)
        ?.some((mark) => notices(facts, mark));
    return facts.messages.some((method) => isFelt(method) && isOwn(method));
  }

  function acrossImports(file: string, set: MarkSet, dependent: string, imports: Set<number | undefined>): Step {
    const facts = moduleIn(graph, dependent)!;
    const isWhole = set.has(WHOLE_FILE);
    const isCommonJs = !isWhole && moduleIn(graph, file)?.commonJs === true;
    const isAsset = graph.node(file)!.role === 'asset' && exists(file);
    const mayTake = (name: string) =>
      isWhole || isCommonJs || name === NAMESPACE || marksIn(set).byExport.has(rootOf(name));
    const bindings = facts.bindings.filter(([, { from, name }]) => imports.has(from) && mayTake(name));
    const source = {
      marks: isWhole ? undefined : marksIn(set),
      isAsset,
      isCommonJs,
      everyKind: (exported: string, local: string) => everyKind(file, exported, local),
    };
    const seeds = bindings.flatMap(([local, { from, name }]) => {
      const marks = decide(IMPORT_RULES, { local, imported: name, ...source });
      return facts.imports[from]!.typeOnly ? throughTypes(marks) : marks;
    });
    const hasStar = facts.stars.some((from) => imports.has(from));
    if (seeds.length === 0 && !hasStar && !isWhole) return NO_STEP;
    const module = indexModule(facts);
    const isUsed = (mark: Mark) =>
      notices(facts, mark) &&
      module.usersOf(mark).some((user) => runsIt(user) || (mark.kind !== 'value' && mark.kind !== 'member'));
    const aliased = markUsers(module, seeds, aliasesAlone);
    if (facts.opaque) {
      const felt = [
        ...seeds.filter((mark) => mark.kind !== 'member' && notices(facts, mark)),
        ...[...seeds, ...aliased].filter(isUsed),
      ];
      const onward = isWhole || felt.some(({ kind, limit }) => kind !== 'type' && goesOn(limit)) ? WHOLE : undefined;
      return { hit: isWhole || hasStar || felt.length > 0, onward };
    }

    const stars = hasStar ? starred(file, set, facts)?.flatMap((mark) => pastBarrel(mark, dependent, sides)) : [];
    const handedOn = module.exported(seeds);
    const inherited = module.exported(aliased.filter(({ name }) => name.includes('.') && !name.endsWith(CONSTRUCTOR)));
    // An import of what is gone breaks even if it is never used.
    const isBroken = (mark: Mark) =>
      mark.kind === 'gone' && !mark.name.includes('.') && module.exported([mark]).length === 0;
    const isBarrel = hasStar || handedOn.length > 0;
    const isRead = seeds.some(isUsed) || aliased.some(isUsed);
    const reached = markUsers(module, seeds, acrossModules);
    const onward = [...module.exported(reached), ...reached.filter(({ name }) => name === EFFECTS)];
    const asMarkSet = (marks: Mark[]) =>
      marks.some(({ name }) => name === EFFECTS || name.startsWith(NAMESPACE)) ? WHOLE : toMarkSet(marks);
    return {
      hit: (isWhole && (isAsset || !isBarrel)) || isRead || seeds.some(isBroken),
      onward: asMarkSet(onward),
      passes: stars ? asMarkSet([...handedOn, ...inherited, ...stars]) : WHOLE,
    };
  }

  const naming = memoize((set: MarkSet) => {
    const names = [NAMESPACE, ...marksIn(set).byExport.keys(), ...changedMembers(set).keys()];
    return new Set(after.mentioning('js', names));
  });

  /** Most importers of a barrel take none of the marked names, and their facts need not be read to tell. */
  function isUnconcerned(file: string, set: MarkSet, dependent: string): boolean {
    const node = after.node(dependent);
    if (set.has(WHOLE_FILE) || node?.role !== 'source' || node.problem || moduleIn(graph, file)?.commonJs) return false;
    return !naming(set).has(dependent);
  }

  return (file, set, dependent): Step => {
    if (isUnconcerned(file, set, dependent)) return NO_STEP;
    const facts = moduleIn(graph, dependent);
    if (!facts || facts.problem) return { hit: true, onward: WHOLE };
    const edges = edgesOf(dependent).get(file) ?? [];
    const stated = edges.filter(({ kind }) => kind !== 'method');
    const isGuessed = stated.length < edges.length;
    const step =
      isGuessed && stated.length === 0
        ? NO_STEP
        : acrossImports(file, set, dependent, new Set(stated.map(({ use }) => use)));
    // A guess counts the file and goes no further.
    return isGuessed && !step.hit && callsByName(file, set, facts) ? { ...step, hit: true } : step;
  };
}
