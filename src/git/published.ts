// Finds commits that a remote has but no remote-tracking branch contains. It never contacts the remote.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Change } from '../graph/change.js';
import { attempt } from '../runtime/errors.js';
import { hasRawBytes } from '../text/file-names.js';
import type { Repository } from './repository.js';
import { tryGit } from './run.js';
import { editsIn } from './trees.js';

/** Matches reflog entries such as `fetch origin a:a: storing head`, but not a fetch from `.`, which is this clone. */
const FROM_A_REMOTE = '^(fetch|pull)( -[^ ]+)*( [^ .-]| \\.[^ ]|:).*(storing [a-z]+|[Ff]ast-forward|forced-update)$';

/** Fetched commits. In a single-branch clone, or for a pull request's ref, no tracking branch contains them. */
export function fetchedCommits(repository: Repository): string[] {
  const idsIn = (path: string, pattern: RegExp) => attempt(() => readFileSync(path, 'utf8').match(pattern)) ?? [];
  const args = ['rev-list', '--walk-reflogs', '-E', `--grep-reflog=${FROM_A_REMOTE}`, '--branches', '--'];
  return [
    // 5716ca5…\t\tbranch 'release' of ../origin
    ...idsIn(
      join(repository.gitDir, 'FETCH_HEAD'),
      /^\w+(?=\t[\w-]*\t(?!(branch|tag|remote-tracking branch)? ?'[^']*'( of \.)?$|\.?$))/gm,
    ),
    ...idsIn(join(repository.commonDir, 'shallow'), /^\w+$/gm),
    ...(tryGit(repository, args)?.match(/^\w+$/gm) ?? []),
  ];
}

const MAX_COMMITS = 1000;
const MAX_PATHS = 200;

/** Edits to these files in published commits that `base` lacks, such as squashed or reworded ones. */
export function publishedEdits(repository: Repository, base: string, published: string[], files: string[]): Change[] {
  // Node can pass only UTF-8 as an argument.
  const paths =
    files.length > MAX_PATHS || files.some(hasRawBytes)
      ? []
      : files.map((file) => `:(literal)${repository.prefix}${file}`);
  const args = ['rev-list', '--ignore-missing', '--no-merges', '--full-history', `--max-count=${MAX_COMMITS}`];
  const revisions = `${[...published, `^${base}`].join('\n')}\n`;
  const commits = tryGit(repository, [...args, '--remotes', '--stdin', '--', ...paths], revisions);
  return editsIn(repository, commits?.match(/^\w+$/gm) ?? [], paths);
}
