// Works out which of the pushed changes are the user's own.
import type { ChangeSet } from '../graph/change.js';
import { changesBetween } from './change-sets.js';
import { TRUNK_NAMES } from './deployed.js';
import { commitsBeforeRebase, mergedCommits } from './earlier-commits.js';
import { fetchedCommits } from './published.js';
import { findCommit, type Repository } from './repository.js';
import { git, tryGit } from './run.js';

export interface PushedRef {
  /** The name on the remote, such as `refs/heads/main`. */
  ref: string;
  commit: string;
  changeSet: ChangeSet;
  /** Commits that a remote has, besides those of the remote-tracking branches. */
  published: string[];
}

interface RefLine {
  localRef: string;
  local: string;
  ref: string;
  remote: string;
}

const isAbsent = (oid: string) => /^0+$/.test(oid);

/** Git writes `refs/heads/a 5716ca5… refs/heads/a 8c7e5a6…`. The local name is whatever was typed, spaces included. */
function parseRefLines(input: string): RefLine[] {
  const lines = input.matchAll(/^(.+) ([0-9a-f]{40,64}) (\S+) ([0-9a-f]{40,64})\r?$/gm);
  return Array.from(lines, ([, localRef = '', local = '', ref = '', remote = '']) => ({
    localRef,
    local,
    ref,
    remote,
  }));
}

/** The pre-commit framework consumes git's ref lines, and passes one of them on in environment variables. */
export function frameworkRefLine(repository: Repository): string {
  const {
    PRE_COMMIT_LOCAL_BRANCH: localRef,
    PRE_COMMIT_REMOTE_BRANCH: ref,
    PRE_COMMIT_TO_REF,
    PRE_COMMIT_FROM_REF,
  } = process.env;
  const local = localRef && ref && findCommit(repository, PRE_COMMIT_TO_REF ?? localRef);
  if (!local) return '';
  const remote = PRE_COMMIT_FROM_REF && findCommit(repository, PRE_COMMIT_FROM_REF);
  return `${localRef} ${local} ${ref} ${remote || '0'.repeat(local.length)}\n`;
}

/** `own`: the commits that no remote is known to have, newest first. `boundary`: their published parents. */
function unpublished(repository: Repository, tip: string, published: string[]) {
  const revisions = [`${tip}^{commit}`, ...published.map((commit) => `^${commit}`)];
  const args = ['rev-list', '--boundary', '--ignore-missing', '--topo-order', '--stdin', '--not', '--remotes', '--'];
  // 5716ca5…\n-8c7e5a6…
  const output = git(repository, args, `${revisions.join('\n')}\n`);
  return {
    own: output.match(/^\w+$/gm) ?? ([] as string[]),
    boundary: output.match(/(?<=^-)\w+$/gm) ?? ([] as string[]),
  };
}

/** Without remote-tracking branches, a branch is compared with the local default branch. */
function localTrunk(repository: Repository, line: RefLine, baseBranch: string | undefined): string | undefined {
  const configured = tryGit(repository, ['config', 'init.defaultBranch']);
  for (const name of [baseBranch, configured, ...TRUNK_NAMES]) {
    const commit = name && findCommit(repository, name);
    if (commit) return [line.localRef, line.ref].includes(`refs/heads/${name}`) ? undefined : commit;
  }
  return undefined;
}

/** One entry for each pushed ref that brings new commits. Deletions, and commits that a remote has, bring none. */
export function pushedRefs(repository: Repository, input: string, baseBranch: string | undefined): PushedRef[] {
  const lines = parseRefLines(input);
  const remoteTips = lines.map(({ remote }) => remote).filter((oid) => !isAbsent(oid));
  const published = lines.length > 0 ? [...remoteTips, ...fetchedCommits(repository)] : [];
  const pushed: PushedRef[] = [];
  for (const line of lines) {
    if (isAbsent(line.local)) continue;
    let { own, boundary } = unpublished(repository, line.local, published);
    const trunk = own.length > 0 && boundary.length === 0 ? localTrunk(repository, line, baseBranch) : undefined;
    if (trunk) ({ own, boundary } = unpublished(repository, line.local, [trunk]));
    const commit = own[0];
    if (!commit || pushed.some((other) => other.commit === commit)) continue;

    // After a merge from upstream there are two boundary commits: the one last pushed, and the one merged in.
    if (boundary.length > 1) boundary = git(repository, ['merge-base', '--independent', ...boundary]).match(/\w+/g)!;
    const base = boundary.includes(line.remote) ? line.remote : boundary[0];
    const others = boundary.filter((oid) => oid !== base);
    const range = [commit, ...boundary.map((oid) => `^${oid}`)];
    const earlier = () => [
      ...(own.length > 1 ? mergedCommits(repository, range) : []),
      ...commitsBeforeRebase(repository, line.localRef, published),
    ];
    const changeSet: ChangeSet = { ...changesBetween(repository, base, commit, others), earlier, isOnBranch: true };
    pushed.push({ ref: line.ref, commit, published, changeSet });
  }
  return pushed;
}
