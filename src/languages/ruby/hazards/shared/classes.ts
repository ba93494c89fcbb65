// The app's classes in the changed files, and those of them that a change takes away.
import { perObject } from '../../../../graph/collections.js';
import type { Graph } from '../../../../graph/types.js';
import type { Comparison } from '../../../language.js';
import { rubyFactsIn, type Member, type RubySites } from '../../facts.js';
import { modelOf } from '../../model/classes.js';
import { declarationsNamed, nameOf } from '../../model/constants.js';
import { constantsOf } from '../../model/declarations.js';

/** Whether a file runs in production, unlike a test or a migration. */
export const isOfApp = (file: string, graph: Graph): boolean =>
  ['source', 'service'].includes(graph.node(file)?.role ?? '') && !/(^|\/)db\//.test(file);

export interface ClassInChange {
  name: string;
  file: string;
  /** Among the file's definitions. */
  position: number;
  members: Member[];
}

/** The classes of the changed files, on one side of the change. */
export function classesIn(comparison: Comparison, side: 'before' | 'after'): ClassInChange[] {
  const graph = comparison[side];
  // A file with a syntax error may seem to lack anything.
  const changes = comparison.changes.filter(({ file }) => !comparison.after.node(file)?.problem);
  return changes.flatMap(({ file: path, from = path }) => {
    const file = side === 'before' ? from : path;
    const facts = isOfApp(file, graph) ? rubyFactsIn(graph, file) : undefined;
    return (facts ? constantsOf(file, facts) : []).flatMap((value, position) => {
      if (value.kind !== 'class' && value.kind !== 'module') return [];
      const members = facts?.members.filter(({ owner }) => owner === position) ?? [];
      return { name: nameOf({ file, value }, modelOf(graph).snapshot), file, position, members };
    });
  });
}

/** The classes whose name means nothing after the change: not even a subclass or an alias that is kept for it. */
export const lostClassesOf = perObject((comparison: Comparison): ClassInChange[] => {
  const { before, after, changes } = comparison;
  const pathsIn = (graph: Graph, file: string) => rubyFactsIn(graph, file)?.definitions.map(({ path }) => path) ?? [];
  const mayLose = changes.some(({ file, from = file }) => {
    const old = isOfApp(from, before) ? pathsIn(before, from) : [];
    return old.length > 0 && String(old) !== String(pathsIn(after, file).slice(0, old.length));
  });
  const isLost = ({ name }: ClassInChange) => declarationsNamed(name, modelOf(after).snapshot).length === 0;
  return mayLose ? classesIn(comparison, 'before').filter(isLost) : [];
});

/** The line of a lost class, in the file that had it. */
export function lineOfClass({ file, position }: ClassInChange, { before, sitesOf }: Comparison): number {
  const [sites] = sitesOf([before.nodeOf(file)]) as Partial<RubySites>[];
  return sites?.definitions?.[position]?.line ?? 1;
}
