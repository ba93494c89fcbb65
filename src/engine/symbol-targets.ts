// Targets as a coding agent has them at hand: a bare name, `path:line`, or a name that the uncommitted work removes.
import type { Change } from '../graph/change.js';
import { lastNameOf } from '../graph/marks.js';
import type { Graph } from '../graph/types.js';
import { ALL_LANGUAGES, languageFor } from '../languages/index.js';
import { attempt, KaskdError } from '../runtime/errors.js';
import { comparisonFor } from './comparison.js';
import type { Analysis } from './selection.js';
import { asChanges, findTargets, listOf, spellingsIn, type Target } from './targets.js';

/** The definition that a line is in. Outside any, it is the whole file. */
function targetAtLine(path: string, line: number, analysis: Analysis): Target[] {
  const { after, project } = analysis;
  return findTargets([path], project.root, after).map(({ file }) => {
    const node = after.nodeOf(file);
    const [text = ''] = comparisonFor(analysis).textsOf([node]);
    const { length } = text.replace(/\n$/, '').split('\n');
    if (line < 1 || line > length) throw new KaskdError(`${file} has no line ${line}: it ends at line ${length}.`);
    const all = spellingsIn(file, after);
    const names =
      all.length > 0 ? (languageFor(node)?.explore.definitionsAt(node, line, comparisonFor(analysis)) ?? []) : [];
    return { file, symbol: names.flatMap((name) => all.find((spellings) => spellings.includes(name)) ?? [])[0] };
  });
}

/** A definition in a test counts only if the code has none. */
function definitionsOf(name: string, graph: Graph): Target[] {
  const files = ALL_LANGUAGES.flatMap(({ explore }) => explore.mayDefine(lastNameOf(name), graph)).toSorted();
  const all = files.flatMap((file) =>
    spellingsIn(file, graph).flatMap((spellings) => (spellings.includes(name) ? { file, symbol: spellings[0] } : [])),
  );
  const inCode = all.filter(({ file }) => graph.nodeOf(file).role !== 'test');
  return inCode.length > 0 ? inCode : all;
}

export const labelOfTarget = ({ file, symbol }: Target): string => (symbol === undefined ? file : `${file}#${symbol}`);

class AmbiguousName extends KaskdError {}

function targetsIn(graph: Graph, target: string, root: string): Target[] {
  try {
    return findTargets([target], root, graph);
  } catch (error) {
    const found = /^[\w$#.:]+[?!=]?$/.test(target) ? definitionsOf(target, graph) : [];
    if (found.length === 0) throw error;
    if (found.length === 1) return found;
    throw new AmbiguousName(
      `"${target}" has ${found.length} definitions. Ask for one of these:${listOf(found.map(labelOfTarget))}`,
    );
  }
}

export interface Asked {
  /** The analysis with the targets as its changes. */
  analysis: Analysis;
  targets: Target[];
  /** The files that no longer have what was asked for. In `analysis` they are as they were at the base. */
  restored: string[];
}

/** `work` is the analysis of the uncommitted work. */
export function askAbout(names: string[], work: Analysis): Asked {
  const { before, after, project } = work;
  const restored = new Set<string>();
  const targets = names.flatMap((name) => {
    const [, path, line] = /^(.+\.\w+):(\d+)(?::\d+)?$/s.exec(name) ?? [];
    try {
      return path === undefined ? targetsIn(after, name, project.root) : targetAtLine(path, Number(line), work);
    } catch (error) {
      const old = error instanceof AmbiguousName ? undefined : attempt(() => targetsIn(before, name, project.root));
      if (!old) throw error;
      for (const { file } of old) restored.add(file);
      return old;
    }
  });
  if (restored.size === 0) return { analysis: { ...work, changes: asChanges(targets, after) }, targets, restored: [] };
  // A renamed file gives way to its old self, so that the name has one definition.
  const moved = work.changeSet.changes.filter(({ from }: Change) => from !== undefined && restored.has(from));
  const graph = work.patch(
    after,
    new Map([
      ...moved.map(({ file }) => [file, undefined] as const),
      ...Array.from(restored, (file) => [file, before.nodeOf(file).oid] as const),
    ]),
  );
  const analysis = { ...work, before: graph, after: graph, graph, changes: asChanges(targets, graph) };
  return { analysis, targets, restored: [...restored] };
}
