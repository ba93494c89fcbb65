// The GitHub Action: checks a pull request or a merge group, annotates its broken lines, and keeps one comment.
import { existsSync, readFileSync } from 'node:fs';
import { realFolder } from '../src/engine/project.js';
import { printable } from '../src/report/escape.js';
import { pullRequestMarkdown, quietMarkdown } from '../src/report/markdown.js';
import { KaskdError, messageOf } from '../src/runtime/errors.js';
import { annotateReview } from './annotations.js';
import { keepComment, type Thread } from './comment.js';
import { fillCache, reviewOf, type Review } from './review.js';
import { addToSummary, annotate, setOutputs, variable } from './runner.js';

interface WorkflowEvent {
  pull_request?: { number: number; base: { sha: string }; head: { sha: string } };
  merge_group?: { base_sha: string; head_sha: string };
}

interface CheckedRange {
  base: string;
  head: string;
  /** The pull request's. */
  number?: number;
}

function rangeOf({ pull_request: pull, merge_group: group }: WorkflowEvent): CheckedRange | undefined {
  const range = pull
    ? { base: pull.base.sha, head: pull.head.sha, number: pull.number }
    : group && { base: group.base_sha, head: group.head_sha };
  if (range && ![range.base, range.head].every((sha) => /^[\da-f]{40,64}$/.test(sha)))
    throw new KaskdError('The event does not name its base and head commits.');
  return range;
}

function inputs() {
  const { INPUT_ROOT: root, INPUT_FAIL_ON_BLOCK: fails = '' } = process.env;
  if (root && !existsSync(root)) throw new KaskdError(`The folder ${root} does not exist. Check the input "root".`);
  if (!/^(true|false)$/.test(fails)) throw new KaskdError(`"fail-on-block" must be true or false, not "${fails}".`);
  return { root: realFolder(root || '.'), failsOnBlock: fails === 'true' };
}

/** Each project of a repository has its own comment. */
const threadOf = (number: number, prefix: string): Thread => ({
  api: variable('GITHUB_API_URL'),
  repository: variable('GITHUB_REPOSITORY'),
  number,
  token: variable('INPUT_TOKEN'),
  author: variable('INPUT_AUTHOR'),
  marker: `<!-- kaskd:${encodeURIComponent(prefix)} -->`,
});

/** A merge group has no comment, so its report goes to the job's summary. */
async function publish({ head, number }: CheckedRange, { verdict, tests, prefix, isQuiet }: Review): Promise<void> {
  const subject = { commit: head, folder: prefix };
  const text = isQuiet ? quietMarkdown(subject) : pullRequestMarkdown(verdict, tests, subject);
  if (number === undefined) return isQuiet ? undefined : addToSummary(text);
  try {
    await keepComment(threadOf(number, prefix), text, isQuiet);
  } catch (error) {
    const failure = `No comment was written or updated. ${messageOf(error)}`;
    if (isQuiet) return console.log(printable(failure));
    addToSummary(text);
    annotate('notice', `${failure} The report is in the job's summary.`);
  }
}

async function skip(root: string, failsOnBlock: boolean): Promise<void> {
  const message = 'This event is neither a pull request nor a merge group, so nothing is checked.';
  if (failsOnBlock) annotate('notice', message);
  else console.log(message);
  await fillCache(root);
  setOutputs({ action: 'skipped' });
}

async function run(): Promise<void> {
  const { root, failsOnBlock } = inputs();
  const range = rangeOf(JSON.parse(readFileSync(variable('GITHUB_EVENT_PATH'), 'utf8')) as WorkflowEvent);
  if (!range) return skip(root, failsOnBlock);

  const review = await reviewOf(root, range.base, range.head);
  const { action, severity, count, broken } = review.verdict;
  const failsStep = action === 'block' && failsOnBlock;
  setOutputs({ action, severity, count, broken: broken.length });
  annotateReview(review, failsStep);
  await publish(range, review);
  if (failsStep) process.exitCode = 1;
}

run().catch((error: unknown) => {
  annotate('error', `The change was not checked: ${messageOf(error)}`);
  process.exitCode = 2;
});
