// Resolves the two ends of a commit range, and reads single files from them.
import type { SimpleGit } from 'simple-git';
import { messageOf } from '../runtime/errors.js';
import { decodeText } from '../text/decode.js';
import { ask, openClient } from './client.js';
import { noMergeBase, unknownRef, type Repository } from './repository.js';
import { gitFailure } from './run.js';
import { blobOf } from './trees.js';

export interface Range {
  repository: Repository;
  client: SimpleGit;
  base: string;
  mergeBase: string;
  head: string;
  /** Where the change starts: the merge base, or the base itself if the head replaces it. */
  from: string;
  /** How many of the base's commits the head lacks. */
  behind: number;
}

/** A head that is behind the base replaces it, as in a rollback. With `isExact`, a diverged head does too. */
export async function openRange(
  repository: Repository,
  baseRef: string,
  headRef: string,
  isExact = false,
): Promise<Range> {
  const client = await openClient(repository);
  const answer = async (...args: string[]) => (await client.raw(args).catch(() => '')).trim();
  const commitOf = async (ref: string) =>
    (await answer('rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`)) ||
    unknownRef(repository, ref);
  const [base, head] = [await commitOf(baseRef), await commitOf(headRef)];
  const mergeBase = (await answer('merge-base', base, head)) || noMergeBase(repository, baseRef, headRef);
  const behind = mergeBase === base ? 0 : Number(await ask(client, ['rev-list', '--count', `${head}..${base}`]));
  return { repository, client, base, mergeBase, head, behind, from: isExact || mergeBase === head ? base : mergeBase };
}

/** The tree entries that a commit has for these paths. Only a regular file has a `blob`. */
export async function entriesAt({ repository, client }: Range, commit: string, paths: string[]) {
  const args = ['ls-tree', '-z', '--long', commit, '--', ...paths.map((path) => `:(literal)${path}`)];
  const output = await client.raw(args).catch((error: unknown) => {
    throw gitFailure(repository, 'ls-tree', messageOf(error).trim());
  });
  const entries = Array.from(
    output.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]+)/g),
    ([, mode = '', id = '', size, path = '']) => ({
      path,
      id,
      size: Number(size),
      blob: blobOf(mode, id),
    }),
  );
  return entries.filter(({ path }) => paths.includes(path));
}

export async function textOfBlob({ repository, client }: Range, blob: string): Promise<string> {
  try {
    return decodeText((await client.binaryCatFile(['blob', blob])) as Buffer);
  } catch (error) {
    throw gitFailure(repository, 'cat-file', `cannot read the object ${blob}: ${messageOf(error).trim()}`);
  }
}
