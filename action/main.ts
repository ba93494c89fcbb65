// The GitHub Action: checks the pull request, annotates its broken lines, and keeps one comment.
import { existsSync, readFileSync } from 'node:fs';
import { realFolder } from '../src/engine/project.js';
import { pullRequestMarkdown, quietMarkdown } from '../src/report/markdown.js';
import { KaskdError, messageOf } from '../src/runtime/errors.js';
import { keepComment, type Thread } from './comment.js';
import { fetchHistory, requireCheckout, reviewOf, type Review } from './review.js';
import { addToSummary, annotate, setOutputs, variable } from './runner.js';

interface PullRequest {
  number: number;
  base: { sha: string };
  head: { sha: string };
}

function inputs() {
  const { INPUT_ROOT: root, INPUT_FAIL_ON_BLOCK: fails = '' } = process.env;
  if (root && !existsSync(root)) throw new KaskdError(`The folder ${root} does not exist. Check the input "root".`);
  if (!/^(true|false)$/.test(fails)) throw new KaskdError(`"fail-on-block" must be true or false, not "${fails}".`);
  return { root: realFolder(root || '.'), failsOnBlock: fails === 'true' };
}

/** Each project of a repository has its own comment. */
const threadOf = ({ number }: PullRequest, prefix: string): Thread => ({
  api: variable('GITHUB_API_URL'),
  repository: variable('GITHUB_REPOSITORY'),
  number,
  token: variable('INPUT_TOKEN'),
  author: variable('INPUT_AUTHOR'),
  marker: `<!-- kaskd:${encodeURIComponent(prefix)} -->`,
});

async function publish(pull: PullRequest, { verdict, tests, prefix, isQuiet }: Review): Promise<void> {
  for (const { file, line, symbol, reason, source, certainty } of verdict.broken)
    annotate(
      certainty === 'certain' ? 'error' : 'warning',
      `${symbol} ${reason}`,
      { file: prefix + file, line },
      source,
    );

  for (const { file, line, reason, remedy } of verdict.hazards)
    annotate('warning', `${reason} ${remedy}`, { file: prefix + file, line });

  const subject = { commit: pull.head.sha, folder: prefix };
  const text = isQuiet ? quietMarkdown(subject) : pullRequestMarkdown(verdict, tests, subject);
  try {
    await keepComment(threadOf(pull, prefix), text, isQuiet);
  } catch (error) {
    const failure = `No comment was written or updated (${messageOf(error)}).`;
    if (isQuiet) return console.log(failure);
    addToSummary(text);
    annotate('notice', `${failure} The report is in the job's summary. A comment needs "pull-requests: write".`);
  }
}

async function run(): Promise<void> {
  const { root, failsOnBlock } = inputs();
  const event = JSON.parse(readFileSync(variable('GITHUB_EVENT_PATH'), 'utf8')) as { pull_request?: PullRequest };
  const pull = event.pull_request;
  const [base, head] = pull ? [pull.base.sha, pull.head.sha] : ['HEAD', 'HEAD'];
  requireCheckout(root);
  if (pull) fetchHistory(root, [base, head]);

  const review = await reviewOf(root, base, head);
  const { action, severity, count, broken } = review.verdict;
  setOutputs({ action, severity, count, broken: broken.length });
  if (!pull) return console.log('This is no pull request, so nothing is checked. The cache is filled.');
  await publish(pull, review);
  if (action === 'block' && failsOnBlock) {
    annotate('error', "prePush's settings block this change. KASKD_OVERRIDE in the step's env lifts that.");
    process.exitCode = 1;
  }
}

run().catch((error: unknown) => {
  annotate('error', `The change was not checked: ${messageOf(error)}`);
  process.exitCode = 2;
});
