// What the hook entry points share.
import { tookPath } from '../cache/paths-taken.js';
import { logOverride, withOverride } from '../engine/overrides.js';
import type { Project } from '../engine/project.js';
import type { Analysis } from '../engine/selection.js';
import { GitError, KaskdError, messageOf } from '../runtime/errors.js';
import type { Override } from '../git/override-log.js';
import type { Graph } from '../graph/types.js';
import type { Verdict } from '../impact/verdict.js';
import { MISSING } from '../languages/extract.js';
import { count } from '../report/escape.js';
import { renderPass, renderVerdict, type VerdictView } from '../report/verdict.js';
import type { Invocation } from './command.js';
import { projectFor } from './context.js';
import { reportFailure } from './failure.js';
import { STDERR, write } from './output.js';

/** A bad config stops git, since the team's rules are then unknown. By default, an internal error does not. */
export async function runHook(input: Invocation, work: (project: Project) => Promise<number>): Promise<number> {
  let project: Project | undefined;
  try {
    project = projectFor(input);
    return await work(project);
  } catch (error) {
    reportFailure(error, input.flag('debug'));
    const isBadConfig = !project && error instanceof KaskdError && !(error instanceof GitError);
    const stops = isBadConfig || project?.config.onError === 'block';
    write(
      STDERR,
      `kaskd: ${stops ? 'To go on without the check, set KASKD_SKIP=1.' : 'The change was not checked.'}\n`,
    );
    return stops ? 2 : 0;
  }
}

/** The override applies even if the log cannot be written. */
export function overrideAndLog(analysis: Analysis, verdict: Verdict, hook: Override['hook']): Verdict {
  const result = withOverride(verdict);
  try {
    logOverride(analysis, result, hook);
  } catch (error) {
    reportFailure(new KaskdError(`The override was not logged: ${messageOf(error)}`), false);
  }
  return result;
}

/** Empty when all is well. A passing hook mentions an unanalysed file only if it is a changed source file. */
export function hookReport(verdict: Verdict, graph: Graph, view: VerdictView): string {
  if (verdict.count + verdict.uncounted.length > 0)
    tookPath(`${verdict.action === 'pass' ? 'reach' : 'report'} a ${verdict.unit}`);
  if (verdict.action !== 'pass') return renderVerdict(verdict, view);
  const changed = new Set(verdict.changed.map(({ file }) => file));
  const absent = verdict.unanalyzed.filter(({ reason }) => reason === MISSING).length;
  const warnings =
    absent > 0 ? [`${count(absent, 'file')} could not be read in this partial clone, so the count may be too low`] : [];
  return renderPass(
    verdict,
    view,
    ({ file }) => changed.has(file) && graph.node(file)?.problem !== undefined,
    warnings,
  );
}
