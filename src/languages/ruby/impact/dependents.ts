// Which members of a Ruby file are reached by the marks on another file, along all the edges between the two.
import { groupBy, memoize } from '../../../graph/collections.js';
import { ANCESTRY, WHOLE_FILE, type MarkSet } from '../../../graph/marks.js';
import type { StoredEdge } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { decide } from '../../rules.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { callersAmong, dynamicCallersAmong } from '../marks/calls.js';
import { marksIn, notices, type Mark } from '../marks/marks.js';
import { byName } from '../model/members.js';
import { filesAround, type RubyFile } from '../model/source-files.js';
import { EDGE_RULES, type Effect } from './edges.js';

/** How a file's marks affect one dependent. */
interface Reached {
  /** Whether any of its code uses something marked. */
  isUsed: boolean;
  /** Its members from which the walk goes on. */
  members: Set<Member>;
  /** The marks of its actions whose templates are marked. */
  actions: Mark[];
  inherited: Mark[];
}

/** Undefined when all of the dependent is affected. */
type Reach = (file: string, marks: MarkSet, dependent: RubyFile) => Reached | undefined;

/** With `ignoresLastSteps`, the walk also goes on from the code that a guess or an addition reaches. */
export function createReach(comparison: Comparison, ignoresLastSteps = false): Reach {
  const { before, graph, changes } = comparison;
  const read = filesAround(comparison);
  const changed = new Set(changes.map(({ file }) => file));
  const added = new Set(changes.flatMap(({ file, status }) => (status === 'added' ? file : [])));

  const oldPaths = new Map(changes.flatMap(({ file, from }) => (from === undefined ? [] : [[file, from]])));
  const isNewClass = (file: string) =>
    added.has(file) || (oldPaths.has(file) && before.node(oldPaths.get(file)!)?.name !== graph.nodeOf(file).name);

  /** The marks from which the walk goes on, and the last steps grouped by their words. */
  const groupsIn = memoize((set: MarkSet) => {
    const marks = marksIn(set);
    const lastSteps = groupBy(
      marks.filter(({ lastStep }) => lastStep),
      ({ lastStep }) => lastStep?.join(),
    );
    return { onward: marks.filter(({ lastStep }) => !lastStep), lastSteps: [...lastSteps.values()] };
  });

  /** A computed name can give one file thousands of edges, and a walk asks about each of them. */
  const candidatesIn = memoize((dependent: string) =>
    memoize(
      (use?: number) => new Set(graph.edges(dependent).flatMap((edge) => (edge.use === use ? edge.to : []))).size,
    ),
  );

  /** Whether the diff has already marked this member: as a new method, or as an edit that starts to use a new file. */
  function isInDiff(member: Member, user: string, used: string): boolean {
    const old = member.kind !== 'body' && changed.has(user) ? rubyFactsIn(before, user) : undefined;
    const versions = old && byName(old.members).get(member.name);
    if (!versions) return !!old && member.kind === 'method';
    return !ignoresLastSteps && isNewClass(used) && versions.every(({ hash }) => hash !== member.hash);
  }

  /** Whether a changed class starts to inherit or mix in a new file. The diff has already marked that change. */
  function isNewParent({ to, kind, use }: StoredEdge, { file, facts }: RubyFile): boolean {
    const old = ANCESTRY.has(kind) && added.has(to) && changed.has(file) && rubyFactsIn(before, file);
    return !!old && use !== undefined && !old.references.some(({ name }) => name === facts.references[use]?.name);
  }

  return (file, set, user) => {
    const { members, references } = user.facts;
    const marked = read(file);
    const edges = graph.edges(user.file).filter((edge) => edge.to === file && !isNewParent(edge, user));
    const reached: Reached = { isUsed: false, members: new Set(), actions: [], inherited: [] };

    /** Follows one group of marks. Returns false if all of the dependent is affected. */
    function follow(marks: Mark[], isWhole: boolean): boolean {
      const isLastStep = !!marks[0]?.lastStep;
      const continues = !isLastStep || ignoresLastSteps;
      function add(found: Member[] = [], isOnward: boolean): void {
        for (const member of found) {
          if (isLastStep && !marks.some((mark) => notices(member, mark))) continue;
          reached.isUsed = true;
          if (isOnward && !isInDiff(member, user.file, file)) reached.members.add(member);
        }
      }
      const instances = new Set<Effect['instances']>();
      for (const { kind, use } of edges) {
        const reference = use === undefined ? undefined : references[use];
        const candidates = () => candidatesIn(user.file)(use);
        const effect = decide(EDGE_RULES, {
          kind,
          reference,
          marks,
          isWhole,
          file,
          marked,
          user,
          candidates,
          isNew: added.has(file),
        });
        if (effect.isWhole) return false;
        add(effect.members, continues);
        add(effect.guessed, ignoresLastSteps);
        add(effect.touched, false);
        for (const mark of effect.inherited ?? []) reached.inherited.push(mark);
        if (effect.action !== undefined && !marks[0]?.lastStep?.length) reached.isUsed = true;
        if (effect.action !== undefined && continues)
          reached.actions.push({ owner: user.main, kind: 'method', name: effect.action, visibleTo: 'anyone' });
        instances.add(effect.instances);
      }

      const getsInstance = instances.has('gets') || instances.has('holds');
      for (const { member, match } of marked
        ? callersAmong(members, user, marks, marked, instances.has('holds'))
        : []) {
        if (match === 'certain' || getsInstance) add([member], continues);
        else if (instances.has('guess')) add([member], ignoresLastSteps);
      }
      if (getsInstance) add(dynamicCallersAmong(members, marks), false);
      return true;
    }

    const isWhole = set.has(WHOLE_FILE) || !marked;
    const { onward, lastSteps } = groupsIn(set);
    if (!lastSteps.every((marks) => follow(marks, false))) return undefined;
    if (!isWhole && onward.length === 0) return reached;
    return follow(onward, isWhole) ? reached : undefined;
  };
}
