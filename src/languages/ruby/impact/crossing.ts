// Which members of a Ruby file the marks on another file reach, along all the edges between the two.
import { groupBy, memoize } from '../../../graph/collections.js';
import { ANCESTRY, WHOLE_FILE, type MarkSet } from '../../../graph/marks.js';
import type { StoredEdge } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { decide } from '../../rules.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { filesOf, type RubyFile } from './classes.js';
import { EDGE_RULES } from './edges.js';
import { marksIn, notices, type Mark } from './marks.js';
import { byName } from './members.js';
import { computersOf, lessIdleEvents, sendersOf } from './senders.js';

/** What marks do to a dependent. */
export interface Crossed {
  isUsed: boolean;
  /** Its members through which the change goes on. */
  members: Set<Member>;
  /** The marks of its actions whose templates are marked. */
  actions: Mark[];
  inherited: Mark[];
}

/** Undefined when all of the dependent is affected. */
export type Cross = (file: string, marks: MarkSet, dependent: string) => Crossed | undefined;

/** With `goesOnAnyway`, neither a guess nor an addition ends the change: the code that notices it is marked in turn. */
export function createCrossing({ before, graph, changes }: Comparison, goesOnAnyway = false): Cross {
  const read = filesOf(graph);
  const changed = new Set(changes.map(({ file }) => file));
  const added = new Set(changes.flatMap(({ file, status }) => (status === 'added' ? file : [])));

  /** The marks that go on, and a group for each way in which the others end the change. */
  const groupsIn = memoize((set: MarkSet) => {
    const marks = marksIn(set);
    const ended = groupBy(
      marks.filter(({ ends }) => ends),
      ({ ends }) => ends!.join(),
    );
    return { onward: marks.filter(({ ends }) => !ends), ending: [...ended.values()] };
  });

  /** A computed name can give one file thousands of edges, and a walk asks about each of them. */
  const candidatesIn = memoize((dependent: string) =>
    memoize(
      (use?: number) => new Set(graph.edges(dependent).flatMap((edge) => (edge.use === use ? edge.to : []))).size,
    ),
  );

  /** A method that the change itself brings has been judged as new already. */
  function isAdded(file: string, { name, kind }: Member): boolean {
    const old = kind === 'method' && changed.has(file) ? rubyFactsIn(before, file) : undefined;
    return !!old && !byName(old.members).has(name);
  }

  /** A new file that a changed one has begun to inherit or mix in has been judged with that one's body. */
  function isNewParent(file: string, dependent: string, { kind, use }: StoredEdge, user: RubyFile): boolean {
    const old = ANCESTRY.has(kind) && added.has(file) && changed.has(dependent) && rubyFactsIn(before, dependent);
    return !!old && use !== undefined && !old.references.some(({ name }) => name === user.facts.references[use]!.name);
  }

  return (file, set, dependent) => {
    const user = read(dependent);
    if (!user) return undefined;
    const { members, messages, references } = user.facts;
    const used = () => read(file);
    const edges = graph
      .edges(dependent)
      .filter((edge) => edge.to === file && !isNewParent(file, dependent, edge, user));
    const crossed: Crossed = { isUsed: false, members: new Set(), actions: [], inherited: [] };

    /** For one group. Returns false if all of the dependent is affected. */
    function cross(marks: Mark[], isWhole: boolean): boolean {
      const goesOn = !marks[0]?.ends;
      const reach = (found: Member[] | undefined, isOnward: boolean) =>
        found?.forEach((member) => {
          if (!goesOn && !marks.some((mark) => notices(member, mark))) return;
          crossed.isUsed = true;
          if (isOnward && !isAdded(dependent, member)) crossed.members.add(member);
        });
      let [hasInstances, holdsOne] = [false, false];
      for (const { kind, use } of edges) {
        const reference = use === undefined ? undefined : references[use];
        const candidates = () => candidatesIn(dependent)(use);
        const effect = decide(EDGE_RULES, { kind, reference, marks, isWhole, file, used, user: user!, candidates });
        if (effect.isWhole) return false;
        reach(effect.members, goesOn || goesOnAnyway);
        reach(effect.guessed, goesOnAnyway);
        reach(effect.touched, false);
        effect.inherited?.forEach((mark) => crossed.inherited.push(mark));
        if (effect.action !== undefined) crossed.isUsed = true;
        if (effect.action !== undefined && (goesOn || goesOnAnyway))
          crossed.actions.push({ owner: user!.main, kind: 'method', name: effect.action, visibleTo: 'anyone' });
        hasInstances ||= !!effect.hasInstances;
        holdsOne ||= !!effect.holdsOne;
      }
      if (hasInstances) {
        reach(sendersOf(holdsOne ? marks : lessIdleEvents(marks, messages), members), goesOn || goesOnAnyway);
        reach(computersOf(marks, members), false);
      }
      return true;
    }

    const isWhole = set.has(WHOLE_FILE) || !used();
    const { onward, ending } = groupsIn(set);
    if (!ending.every((marks) => cross(marks, false))) return undefined;
    if (!isWhole && onward.length === 0) return crossed;
    return cross(onward, isWhole) ? crossed : undefined;
  };
}
