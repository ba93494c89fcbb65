// The map, the policy and the config are read from the base, so that a change cannot rewrite the rules that judge it.
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { displayPath, isModule, parseConfigText, SEARCH_PLACES, type FoundConfig } from '../config/find.js';
import { readSettingsText, requireSmall, runModule } from '../config/formats.js';
import { attempt, codeOf, KaskdError, messageOf } from '../runtime/errors.js';
import type { Repository } from '../git/repository.js';
import { entriesAt, textOfBlob, type Range } from '../git/range.js';
import { withScratchFile } from './scratch.js';

export interface TrustedFile {
  text: string;
  /** The name to use in messages. */
  label: string;
  /** Its path from the top of the repository, if the change edits it. */
  edited: string[];
  /** Whether the change adds it. */
  isFromChange?: boolean;
}

/** The path from the top of the repository. Symlinks inside it are not followed, as the change may have added them. */
function fromTop({ top }: Repository, path: string): string | undefined {
  const below = relative(top, path);
  if (below.split(sep)[0] !== '..' && !isAbsolute(below)) return below.split(sep).join('/');
  for (let folder = path; dirname(folder) !== folder; folder = dirname(folder)) {
    if (realPathOf(folder) === top) return relative(folder, path).split(sep).join('/');
  }
  return undefined;
}

const realPathOf = (path: string) => attempt(() => realpathSync.native(path));

/** The text of each of these files that a commit has. */
async function textsAt(range: Range, commit: string, paths: string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  for (const { path, blob, size } of await entriesAt(range, commit, paths)) {
    if (!blob) throw new KaskdError(`${path} is a link or a folder in ${commit.slice(0, 12)}. Name the file itself.`);
    requireSmall(size, path);
    texts.set(path, await textOfBlob(range, blob));
  }
  return texts;
}

function readFromDisk(path: string, what: string, advice: string): string {
  try {
    return readSettingsText(path, displayPath(path));
  } catch (error) {
    if (error instanceof KaskdError) throw error;
    const cause = codeOf(error) === 'ENOENT' ? 'does not exist' : `cannot be read (${messageOf(error)})`;
    throw new KaskdError(`The ${what} ${displayPath(path)} ${cause}. ${advice}`);
  }
}

/** Reads a file from the base, or else the head. Only a file that neither has is read from disk. */
export async function trustedFile(range: Range, path: string, what: string, advice: string): Promise<TrustedFile> {
  const { repository, base, from, head } = range;
  const tracked = fromTop(repository, path);
  const label = displayPath(path);
  if (tracked === undefined) return { text: readFromDisk(path, what, advice), label, edited: [] };
  const entryAt = async (commit: string) => (await entriesAt(range, commit, [tracked]))[0]?.id;
  const textAt = async (commit: string) => (await textsAt(range, commit, [tracked])).get(tracked);
  const edited = (await entryAt(from)) === (await entryAt(head)) ? [] : [tracked];
  const atBase = await textAt(base);
  if (atBase !== undefined) return { text: atBase, label: `${label} (in ${base.slice(0, 12)})`, edited };
  const text = await textAt(head);
  if (text !== undefined) return { text, label, edited, isFromChange: edited.length > 0 };
  // If the path goes through a symlink, the change could control a file that appears to be the CI runner's own.
  const real = fromTop(repository, realPathOf(path) ?? path);
  const isFromChange = real !== tracked;
  return { text: readFromDisk(path, what, advice), label, edited: isFromChange ? [tracked] : edited, isFromChange };
}

function contentOf(text: string, path: string): unknown {
  const label = displayPath(path);
  if (isModule(path)) return withScratchFile(basename(path), text, (copy) => runModule(copy, label));
  const content = parseConfigText(text, label);
  return basename(path) === 'package.json' ? (content as { kaskd?: unknown } | undefined)?.kaskd : content;
}

export interface TrustedConfig {
  found: FoundConfig | undefined;
  edited: string[];
}

export async function givenConfig(range: Range, path: string): Promise<TrustedConfig> {
  const { text, edited, isFromChange } = await trustedFile(
    range,
    path,
    'config file',
    'Check the path after --config.',
  );
  const isUntrusted = isModule(path) && isFromChange;
  return { found: isUntrusted ? undefined : { path, folder: dirname(path), content: contentOf(text, path) }, edited };
}

/** The nearest config from `start` up, as the base has it. A JS config that only the change has is not run. */
export async function nearestConfig(range: Range, start: string): Promise<TrustedConfig> {
  const { repository, base, from, head } = range;
  const folders = [start];
  for (const folder of folders)
    if (folder !== repository.top && dirname(folder) !== folder) folders.push(dirname(folder));
  const places = folders.flatMap((folder) =>
    SEARCH_PLACES.map((place) => ({
      folder,
      path: join(folder, place),
      tracked: fromTop(repository, join(folder, place))!,
    })),
  );
  const paths = places.map(({ tracked }) => tracked);
  const textsIn = (commit: string) => textsAt(range, commit, paths);
  const [atBase, before, after] = await Promise.all([textsIn(base), textsIn(from), textsIn(head)]);
  const settingsIn = (text: string | undefined, path: string) =>
    text !== undefined && basename(path) === 'package.json' ? contentOf(text, path) : text;
  const edited = places
    .filter(
      ({ path, tracked }) =>
        !isDeepStrictEqual(settingsIn(before.get(tracked), path), settingsIn(after.get(tracked), path)),
    )
    .map(({ tracked }) => tracked);

  function firstIn(texts: Map<string, string>, mayRun: boolean): FoundConfig | undefined {
    for (const { folder, path, tracked } of places) {
      const text = texts.get(tracked);
      const content = text === undefined || (isModule(path) && !mayRun) ? undefined : contentOf(text, path);
      if (content !== undefined) return { path, folder, content };
    }
    return undefined;
  }
  // The root decides which map is read, so a config that the change adds does not move it.
  const added = firstIn(after, false);
  return { found: firstIn(atBase, true) ?? (added && { ...added, folder: repository.top }), edited };
}
