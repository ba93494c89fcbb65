// How the marks on a module's exports reach a module that imports it.
import { groupBy, memoize } from '../../../graph/collections.js';
import { NO_STEP, WHOLE, WHOLE_FILE, type Propagate, type Step, type MarkSet } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import { decide } from '../../rules.js';
import { acrossModules, aliasesAlone, markUsers } from '../diff/follow.js';
import { goesOn, notices } from '../diff/limits.js';
import { CONSTRUCTOR, lastNameOf, NAMESPACE, rootOf, type JsFacts } from '../facts.js';
import { soleDefiner } from '../link/method-edges.js';
import { touches, type Mark } from '../marks.js';
import type { Model, Models } from '../model/index.js';
import { indexModule, usesAtRunTime } from '../model/module-index.js';
import { moduleIn } from '../model/modules.js';
import { IMPORT_RULES, readMarks, throughTypes } from './imports.js';
import { pastBarrel } from './moves.js';
import { onwardFrom, outgoing } from './steps.js';

function allExports(model: Model, file: string): string[] | undefined {
  const { names, isComplete } = model.exportedNames(file);
  return isComplete ? names : undefined;
}

/** The set of marks is either `WHOLE`, or holds only marks on names. */
export function betweenModules({ before, after, graph, changes }: Comparison, models: Models): Propagate {
  const changed = new Set(changes.map(({ file }) => file));
  const exists = (file: string) => after.node(file) !== undefined;
  const edgesOf = memoize((file: string) => groupBy(graph.edges(file), ({ to }) => to));
  const marksIn = memoize(readMarks);
  const namesNow = (file: string) => (exists(file) ? allExports(models.after, file) : []);
  const namesGone = memoize((file: string) => {
    const now = namesNow(file);
    return now ? (allExports(models.before, file)?.filter((name) => !now.includes(name)) ?? []) : [];
  });
  /** The marks that a change to a whole file puts on one of its names. */
  const everyKind = (file: string, exported: string, name = exported): Mark[] => {
    const isGone = !exists(file) || namesGone(file).includes(exported);
    return (isGone ? (['gone'] as const) : (['value', 'type'] as const)).map((kind) => ({ kind, name }));
  };
  const everyExport = memoize((file: string) => {
    const now = exists(file) ? namesNow(file) : allExports(models.before, file);
    return now && [...now, ...namesGone(file)].flatMap((name) => everyKind(file, name));
  });

  /** The marks that `export *` passes on: all but those on `default`, and on names that the barrel exports itself. */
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
    const isMarked = (method: string) =>
      changedMembers(set)
        .get(method)
        ?.some((mark) => notices(facts, mark));
    return facts.methodCalls.some((method) => isMarked(method) && isOwn(method));
  }

  /** A barrel is counted only if it is broken itself: it names a file or an export that is missing. */
  const hasMissingImport = (importer: string, facts: JsFacts, imports: Set<unknown>) =>
    facts.imports.some(({ specifier, names }, at) => {
      const path = { importer, specifier };
      if (!imports.has(at)) return false;
      const answers = [
        models.after.resolveImport(path),
        ...names.map((name) => models.after.resolveImportedName(path, name)),
      ];
      return answers.some(({ status }) => status === 'missing');
    });

  /** The code that uses a name which this change imports is a change of its own, and may reach fewer files. */
  function isNewImport(importer: string, facts: JsFacts, local: string): boolean {
    const old = changed.has(importer) ? moduleIn(before, importer) : undefined;
    if (!old || old.problem || facts.exports.some(([, each]) => each === local)) return false;
    return !old.bindings.some(([name]) => name === local) && !indexModule(old).declarationOf(local);
  }

  /** `imports` are the positions, in the dependent's facts, of the imports that lead to the file. */
  function acrossImports(file: string, set: MarkSet, dependent: string, facts: JsFacts, imports: Set<unknown>): Step {
    const isWhole = set.has(WHOLE_FILE);
    const isCommonJs = !isWhole && moduleIn(graph, file)?.commonJs === true;
    const isAsset = graph.node(file)?.role === 'asset' && exists(file);
    const mayTake = (name: string) =>
      isWhole || isCommonJs || name === NAMESPACE || marksIn(set).byExport.has(rootOf(name));
    const bindings = facts.bindings.filter(
      ([local, { from, name }]) => imports.has(from) && mayTake(name) && !isNewImport(dependent, facts, local),
    );
    const source = {
      marks: isWhole ? undefined : marksIn(set),
      isAsset,
      isCommonJs,
      everyKind: (exported: string, local: string) => everyKind(file, exported, local),
    };
    const seeds = bindings.flatMap(([local, { from, name }]) => {
      const marks = decide(IMPORT_RULES, { local, imported: name, ...source });
      return facts.imports[from]?.typeOnly ? throughTypes(marks) : marks;
    });
    const hasStar = facts.stars.some((from) => imports.has(from));
    if (seeds.length === 0 && !hasStar && !isWhole) return NO_STEP;
    const module = models.after.moduleOf(dependent, facts);
    const isUsed = (mark: Mark) =>
      notices(facts, mark) &&
      indexModule(facts)
        .usersOf(mark)
        .some((user) => usesAtRunTime(user) || (mark.kind !== 'value' && mark.kind !== 'member'));
    const aliased = markUsers(module, seeds, aliasesAlone);
    if (facts.opaque) {
      const affecting = [
        ...seeds.filter((mark) => mark.kind !== 'member' && notices(facts, mark)),
        ...[...seeds, ...aliased].filter(isUsed),
      ];
      const onward =
        isWhole || affecting.some(({ kind, limit }) => kind !== 'type' && goesOn(limit)) ? WHOLE : undefined;
      return { hit: isWhole || hasStar || affecting.length > 0, onward };
    }

    const stars = hasStar ? starred(file, set, facts)?.flatMap((mark) => pastBarrel(mark, dependent, models)) : [];
    const reexported = module.exported(seeds);
    const inherited = module.exported(aliased.filter(({ name }) => name.includes('.') && !name.endsWith(CONSTRUCTOR)));
    // An import of what is gone breaks, even if nothing uses it.
    const gone = seeds.filter(({ kind, name }) => kind === 'gone' && !name.includes('.'));
    const isBroken =
      gone.some((mark) => module.exported([mark]).length === 0) ||
      ((gone.length > 0 || !exists(file)) && hasMissingImport(dependent, facts, imports));
    const isBarrel = hasStar || reexported.length > 0;
    return {
      hit: (isWhole && (isAsset || !isBarrel)) || isBroken || seeds.some(isUsed) || aliased.some(isUsed),
      onward: onwardFrom(module, markUsers(module, seeds, acrossModules)),
      passes: stars ? outgoing([...reexported, ...inherited, ...stars]) : WHOLE,
    };
  }

  const mentioning = memoize((set: MarkSet) => {
    const names = [NAMESPACE, ...marksIn(set).byExport.keys(), ...changedMembers(set).keys()];
    return new Set(after.mentioning('js', names));
  });

  /** Most importers of a barrel use none of the marked names. The graph tells that without their facts being read. */
  function isUnconcerned(file: string, set: MarkSet, dependent: string): boolean {
    const node = after.node(dependent);
    if (set.has(WHOLE_FILE) || node?.role !== 'source' || node.problem || moduleIn(graph, file)?.commonJs) return false;
    return !mentioning(set).has(dependent);
  }

  return (file, set, dependent): Step => {
    if (isUnconcerned(file, set, dependent)) return NO_STEP;
    const facts = moduleIn(graph, dependent);
    if (!facts || facts.problem) return { hit: true, onward: WHOLE };
    const edges = edgesOf(dependent).get(file) ?? [];
    const isOnlyLocated =
      edges.length > 0 && edges.every(({ use }) => use !== undefined && facts.imports[use]?.locatesOnly);
    if (isOnlyLocated && graph.node(file)?.role === 'source') return NO_STEP;
    const stated = edges.filter(({ kind }) => kind !== 'method');
    const isGuessed = stated.length < edges.length;
    const step =
      isGuessed && stated.length === 0
        ? NO_STEP
        : acrossImports(file, set, dependent, facts, new Set(stated.map(({ use }) => use)));
    // A guess counts the file and goes no further.
    return isGuessed && !step.hit && callsByName(file, set, facts) ? { ...step, hit: true } : step;
  };
}
