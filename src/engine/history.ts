// Replays past commits, each on its own snapshot.
import type { Progress } from '../cache/facts.js';
import { readAhead } from '../git/blobs.js';
import { changesBetween } from '../git/change-sets.js';
import { commitsBehindHead } from '../git/history.js';
import { PARTIAL_CLONE_ADVICE } from '../git/run.js';
import { diffOfCommits } from '../git/trees.js';
import { pathsOf, type ChangeSet } from '../graph/change.js';
import { isCertain } from '../graph/findings.js';
import type { ReplayedCommit } from '../impact/calibration.js';
import { reachOf } from '../impact/reach.js';
import { GitError } from '../runtime/errors.js';
import { comparisonFor } from './comparison.js';
import { reportedFindings } from './findings.js';
import { missingContentOf } from './missing-content.js';
import { requireRepository, type Project } from './project.js';
import { withGraphs } from './graphs.js';
import { reachRules } from './verdict.js';

const MAX_BLOBS_AHEAD = 3000;

/** Reads from git before the replay, whose memory would make each start of git five times as slow. */
function prefetch(project: Project, oldestFirst: ChangeSet[], isSource: (file: string) => boolean): void {
  const bases = oldestFirst.flatMap(({ base }) => base ?? []);
  bases.slice(1).forEach((base, at) => diffOfCommits(requireRepository(project), bases[at]!, base));
  const changes = oldestFirst.flatMap((each) => each.changes).filter(({ file }) => isSource(file));
  const oids = new Set(changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()));
  readAhead(project.blobs, [...oids].slice(0, MAX_BLOBS_AHEAD));
}

/** The last `limit` commits that touch source, newest first. */
export async function replayHistory(project: Project, limit: number, progress?: Progress): Promise<ReplayedCommit[]> {
  const repository = requireRepository(project);
  const isSource = (file: string) => ['source', 'service'].includes(project.classify(file).role);
  const wanted: { commit: string; changeSet: ChangeSet }[] = [];
  for await (const { commit, parent } of commitsBehindHead(repository)) {
    const changeSet = changesBetween(repository, parent, commit);
    if (changeSet.changes.flatMap(pathsOf).some(isSource)) wanted.push({ commit, changeSet });
    if (wanted.length === limit) break;
  }

  prefetch(project, wanted.map(({ changeSet }) => changeSet).toReversed(), isSource);

  const history: ReplayedCommit[] = [];
  // Oldest first, which leaves the cached graph near HEAD.
  for (const { commit, changeSet } of wanted.toReversed()) {
    const replayed = await withGraphs(project, changeSet, 'code', (sides) => {
      const analysis = { ...sides, changes: changeSet.changes };
      const rules = reachRules(analysis);
      const { affected, causes } = reachOf(analysis.graph, analysis.changes, rules);
      if (missingContentOf(analysis)?.isOfChange)
        throw new GitError(
          `Git lacks the content of past commits, so they cannot be replayed.\n${PARTIAL_CLONE_ADVICE}`,
        );
      const { broken } = reportedFindings(rules.broken, comparisonFor(analysis), project.config, 'warn');
      return {
        commit,
        count: affected.length,
        cause: causes(1)[0]?.file ?? null,
        breaks: broken.some(isCertain) || undefined,
      };
    });
    history.unshift(replayed);
    progress?.(history.length, wanted.length);
    await new Promise(setImmediate);
  }
  return history;
}
