// Lists and compares trees and the index. It uses only plumbing commands, which ignore most user settings.
import type { Change, Edits } from '../graph/change.js';
import { memoize, perObject } from '../graph/collections.js';
import type { Repository } from './repository.js';
import { git, tryGit } from './run.js';

export const EMPTY_TREE = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

export const SPECIAL_MODES: Record<string, Change['special']> = { '120000': 'symlink', '160000': 'submodule' };

/** The blob of a regular file; undefined for an absent file, a symlink or a submodule. */
export const blobOf = (mode: string, oid: string): string | undefined => (mode.startsWith('100') ? oid : undefined);

/** Git prints `100644 blob 5716ca5…\tapp/a.rb\0`. */
function treeEntries(repository: Repository, commit: string, paths = [repository.prefix]): string[] {
  const scope = paths.includes('') ? [] : paths.map((path) => `:(literal)${path}`);
  return git(repository, ['ls-tree', '-r', '-z', commit, '--', ...scope]).split('\0');
}

/** Every regular file that the project has in a commit. */
export function listTree(repository: Repository, commit: string): Edits {
  const { prefix } = repository;
  const files = filesAt(repository, commit, [prefix]);
  return prefix ? new Map(Array.from(files, ([path, oid]) => [path.slice(prefix.length), oid])) : files;
}

/** The regular files of a commit at or below these paths. All paths are from the top of the repository. */
export function filesAt(repository: Repository, commit: string, paths: string[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const entry of treeEntries(repository, commit, paths)) {
    const tab = entry.indexOf('\t');
    if (entry.startsWith('100')) files.set(entry.slice(tab + 1), entry.slice(12, tab));
  }
  return files;
}

/** The symbolic links and submodules of a commit. */
export function listLinks(repository: Repository, commit: string): string[] {
  const { prefix } = repository;
  return treeEntries(repository, commit).flatMap((entry) =>
    SPECIAL_MODES[entry.slice(0, 6)] ? entry.slice(entry.indexOf('\t') + 1 + prefix.length) : [],
  );
}

const STATUSES: Record<string, Change['status']> = { A: 'added', D: 'deleted', R: 'renamed' };

/** Git prints `:100644 100644 5716ca5… 8c7e5a6… M\0app/a.rb\0`, and two paths after `R087`. */
function parseRaw(output: string): Change[] {
  const fields = output.split('\0');
  const changes: Change[] = [];
  for (let index = 0; index + 1 < fields.length;) {
    const [oldMode = '', newMode = '', oldOid = '', newOid = '', letter = ''] = fields[index++]!.slice(1).split(' ');
    const from = letter.startsWith('R') ? fields[index++] : undefined;
    const file = fields[index++]!;
    if (letter === 'U') continue;
    changes.push({
      file,
      status: STATUSES[letter.charAt(0)] ?? 'modified',
      from,
      before: blobOf(oldMode, oldOid),
      after: blobOf(newMode, newOid),
      special: SPECIAL_MODES[newMode] ?? SPECIAL_MODES[oldMode],
    });
  }
  return changes;
}

/** Even plumbing commands obey `submodule.NAME.ignore`, unless a flag overrides it. */
const rawFlags = ({ prefix }: Repository) => [
  '--raw',
  '-z',
  '--no-abbrev',
  '--ignore-submodules=none',
  ...(prefix ? [`--relative=${prefix}`] : []),
];

function diffArguments(repository: Repository, base: string | undefined, head: string | undefined): string[] {
  const from = base ?? EMPTY_TREE[repository.hashName];
  const common = rawFlags(repository);
  return head
    ? ['diff-tree', '-r', ...common, from, head]
    : ['diff-index', '--cached', '--ita-invisible-in-index', ...common, from];
}

/** The changes from `base` (undefined: the empty tree) to `head` (undefined: the index), with renames detected. */
export function diff(repository: Repository, base: string | undefined, head: string | undefined): Change[] {
  const args = diffArguments(repository, base, head);
  // Rename detection reads blobs, which a partial clone may lack.
  return parseRaw(tryGit(repository, [...args, '-M', '-l200', '--']) ?? git(repository, [...args, '--']));
}

/** Like `diff`, without rename detection. Undefined when `base` is not in the repository. */
export function plainDiff(repository: Repository, base: string, head: string | undefined): Change[] | undefined {
  const output = tryGit(repository, [...diffArguments(repository, base, head), '--']);
  return output === undefined ? undefined : parseRaw(output);
}

const commitDiffs = perObject((repository: Repository) =>
  memoize((from: string) => memoize((to: string) => plainDiff(repository, from, to))),
);

/** A memoized `plainDiff` of two commit ids. */
export const diffOfCommits = (repository: Repository, from: string, to: string): Change[] | undefined =>
  from === to ? [] : commitDiffs(repository)(from)(to);

/** The changes of all these commits, each against its first parent. */
export function editsIn(repository: Repository, commits: string[], paths: string[] = []): Change[] {
  const args = ['diff-tree', '-r', '--stdin', '--no-commit-id', ...rawFlags(repository), '--', ...paths];
  return commits.length > 0 ? parseRaw(tryGit(repository, args, `${commits.join('\n')}\n`) ?? '') : [];
}
