// The walks of one change are kept, since its push, or a second try at its commit, asks for the same ones.
import { bothSides } from '../graph/both-sides.js';
import type { ChangeSet } from '../graph/change.js';
import { lazy } from '../graph/collections.js';
import { digest } from '../graph/digest.js';
import type { LinkedGraph } from '../graph/link.js';
import { languageResolvedBy } from '../languages/index.js';
import type { RememberingSides } from '../languages/language.js';
import type { Project } from './project.js';

/** Names the two snapshots but for what their tests say, so that an answer outlasts a commit that only mends a test. */
function keyOfCode({ repository, config, classify }: Project, { base, edits }: ChangeSet, before: LinkedGraph): number {
  const isTest = (file: string) => classify(file).role === 'test' && classify(file).language !== undefined;
  const code = [...edits].filter(([file]) => !isTest(file));
  const cameOrWent = [...edits].filter(([file, oid]) => isTest(file) && before.table.has(file) === !oid);
  return digest(JSON.stringify([base, code, cameOrWent.map(([file]) => file), repository?.prefix, config]));
}

export function rememberingSides(
  project: Project,
  changeSet: ChangeSet,
  graphs: [before: LinkedGraph, after: LinkedGraph],
): RememberingSides {
  // A barrel may hand on the exports of a test's helper, which a commit does not parse and a push does. After a walk
  // has looked into one, no answer is kept: later walks build on its steps.
  let [isWalking, hasSeenTest] = [false, false];
  const watched = (graph: LinkedGraph): LinkedGraph => ({
    ...graph,
    facts(file) {
      hasSeenTest ||= isWalking && graph.node(file)?.role === 'test';
      return graph.facts(file);
    },
  });
  const [before, after] = [watched(graphs[0]), watched(graphs[1])];
  const code = lazy(() => keyOfCode(project, changeSet, before));

  function remember<T>(question: unknown, walk: () => T): T {
    const key = `answer ${code()} ${digest(JSON.stringify(question))}`;
    const known = project.facts.recall<T>(key);
    if (known !== undefined) return known;
    isWalking = true;
    const answer = walk();
    isWalking = false;
    if (!hasSeenTest) project.facts.keep(key, answer);
    return answer;
  }

  const graph = bothSides(before, after, new Set(changeSet.edits.keys()), languageResolvedBy);
  return { before, after, graph, remember };
}
