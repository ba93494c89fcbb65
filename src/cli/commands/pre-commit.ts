import { requireRepository } from '../../engine/project.js';
import { judge } from '../../engine/verdict.js';
import { stagedChanges } from '../../git/change-sets.js';
import { pathsOf } from '../../graph/change.js';
import { PROSE } from '../../impact/unseen.js';
import type { Command } from '../command.js';
import { analyseShowingProgress, kaskdCommand, RATING_OPTIONS, styleOf } from '../context.js';
import { hookReport, overrideAndLog, runHook } from '../hook.js';
import { STDERR, write, writeJson } from '../output.js';

/** Both hooks judge the index. Git runs pre-merge-commit in place of pre-commit when a merge has no conflict. */
const commitHook = (hook: 'pre-commit' | 'pre-merge-commit'): Command => ({
  options: RATING_OPTIONS,
  run: (input) =>
    runHook(input, async (project) => {
      const changeSet = stagedChanges(requireRepository(project));
      const isRelevant = (file: string) => {
        const { role, language } = project.classify(file);
        return !PROSE.test(file) && role !== 'ignored' && (role !== 'test' || language !== undefined);
      };
      const { changes } = changeSet.merge ?? changeSet;
      if (input.format === 'text' && !changes.flatMap(pathsOf).some(isRelevant)) return 0;

      const { verdict, report } = await analyseShowingProgress(
        project,
        { kind: 'given', changeSet },
        'code',
        async (analysis) => {
          const result = overrideAndLog(
            analysis,
            await judge(analysis, project.config.preCommit, input.format === 'text'),
            hook,
          );
          // The suggested command must find the change afterwards: in a commit, in the index, or only in the work tree.
          const index = process.env.GIT_INDEX_FILE ?? '';
          const blocked = index.endsWith('.lock') ? [] : ['--staged'];
          const selection = result.action === 'block' ? blocked : ['--base', changeSet.base?.slice(0, 12) ?? 'HEAD'];
          const commit = index.endsWith('index.lock') ? 'commit -a' : 'commit';
          const stopped = hook === 'pre-merge-commit' ? 'merge' : commit;
          const seeAll = kaskdCommand(input, 'check', ...selection, '--verbose');
          return {
            verdict: result,
            report: hookReport(result, analysis.graph, { style: styleOf(STDERR), seeAll, stopped }),
          };
        },
      );
      if (input.format === 'json') writeJson(verdict);
      else write(STDERR, report);
      return verdict.action === 'block' ? 1 : 0;
    }),
});

export const preCommit = commitHook('pre-commit');
export const preMergeCommit = commitHook('pre-merge-commit');
