// Whether a teammate's fresh clone can install kaskd, and gets the hooks.
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ask } from '../git/client.js';
import { shellWord } from '../report/escape.js';
import { BINSTUB, hasSetupLine, pinnedIn, SETUP_SCRIPT, setupLine } from './binstub.js';
import { isInside, pathFrom, readBytes } from './files.js';
import { HOOKS } from './hook-file.js';
import { currentLayout } from './layout.js';
import { hasStep, runsHusky } from './manifest.js';
import { RUNNER } from './runner.js';
import { isCommittable, type Clone } from './clone.js';

export interface Obstacle {
  message: string;
  fix: string;
}

const USE_GIT_URL = 'Add kaskd from its git URL, with #COMMIT at the end.';
const LOCKFILES = ['package-lock.json', 'npm-shrinkwrap.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];
const INSTALLS_PACKAGES = /^RUN\b.*\b((npm|pnpm|bun) (ci|install|i)\b|yarn( install|\s*$| +--))/im;

/** Git's two status letters for each of the files that is not committed as it is: `??` is untracked, `!!` ignored. */
export async function statusOf({ git, top }: Clone, files: string[]): Promise<Map<string, string>> {
  const paths = files.filter((file) => isInside(top, resolve(top, file))).map((file) => `:(literal)${file}`);
  if (paths.length === 0) return new Map();
  // Without --no-optional-locks, git status writes the index.
  const flags = ['--porcelain', '-z', '--no-renames', '--ignored', '--untracked-files=all'];
  const listed = await ask(git, ['--no-optional-locks', 'status', ...flags, '--', ...paths]);
  return new Map(Array.from(listed.matchAll(/(..) ([^\0]+)\0/g), ([, status = '', file = '']) => [file, status]));
}

/** The files that give teammates kaskd and its hooks, from the top of the work tree. Some may not exist. */
export function sharedFiles(clone: Clone): string[] {
  const { top, root, packageDir, manifest } = clone;
  const { folder } = currentLayout(clone);
  const hooks = isCommittable(clone, folder) ? [...HOOKS, RUNNER, '.gitattributes'] : [];
  const ofPackage = manifest ? ['package.json', 'pnpm-workspace.yaml', ...LOCKFILES] : [];
  return [
    ...hooks.map((name) => join(folder, name)),
    ...[packageDir, '.'].flatMap((each) => ofPackage.map((name) => join(top, each, name))),
    ...(manifest ? [] : [BINSTUB, SETUP_SCRIPT]).map((name) => join(top, root, name)),
  ].map((file) => pathFrom(top, file));
}

/** Whether the Dockerfile installs the packages before it has copied a file, whose path starts at the package. */
function dockerfileLacks({ top, packageDir }: Clone, file: string): boolean {
  const text = (readBytes(join(top, packageDir, 'Dockerfile')) ?? '').replace(/\\\r?\n/g, ' ');
  const install = INSTALLS_PACKAGES.exec(text);
  if (!install) return false;
  const copies = text.slice(0, install.index).match(/^(COPY|ADD)\b.*/gim) ?? [];
  const sources = copies.flatMap((line) => line.match(/[^\s"[\],]+/g)!.slice(1, -1));
  // A pattern stands for all that starts like it.
  return !sources.some((source) => file.startsWith(source.replace(/^\.(\/|$)/, '').replace(/[*?].*/, '')));
}

async function localSourceObstacle(clone: Clone, source: string): Promise<Obstacle | undefined> {
  const path = resolve(clone.top, clone.packageDir, source);
  const file = pathFrom(clone.top, path);
  const obstacle = (fault: string, fix = USE_GIT_URL) => ({
    message: `package.json takes kaskd from ${source}, which ${fault}`,
    fix,
  });
  if (!isCommittable(clone, path)) return obstacle('a new clone lacks');
  if (!existsSync(path)) return obstacle('does not exist');
  const tracked = statSync(path).isDirectory() ? `${file}/package.json` : file;
  const status = (await statusOf(clone, [tracked])).get(tracked);
  const add = `git add --force ${shellWord(pathFrom(process.cwd(), path))}`;
  if (status === '!!') return obstacle('git ignores, so a new clone lacks it', `${USE_GIT_URL} Or run: ${add}`);
  if (status === '??') return obstacle('is not committed', 'Commit it.');
  if (!dockerfileLacks(clone, pathFrom(join(clone.top, clone.packageDir), path))) return undefined;
  return obstacle('the Dockerfile does not copy before it installs', `${USE_GIT_URL} Or copy the file first.`);
}

/** Why a new clone could not install the kaskd that package.json lists. */
export async function sourceObstacle(clone: Clone): Promise<Obstacle | undefined> {
  const range = String(clone.manifest?.packages.kaskd ?? '');
  const source = /^(?:file:|link:|portal:|(?=\.{0,2}\/))(.*)/.exec(range)?.[1];
  if (source) return localSourceObstacle(clone, source);
  return localUrlObstacle('package.json', range);
}

function localUrlObstacle(file: string, url: string): Obstacle | undefined {
  if (!url.startsWith('git+file:')) return undefined;
  return { message: `${file} takes kaskd from ${url}, a folder of this machine`, fix: 'Use a URL that all can reach.' };
}

function binstubObstacle(clone: Clone): Obstacle | undefined {
  const pinned = pinnedIn(join(clone.top, clone.root));
  if (!hasSetupLine(clone)) {
    return {
      message: 'no script sets up the hooks in a new clone',
      fix: `Add to ${SETUP_SCRIPT}: ${setupLine(clone)}`,
    };
  }
  if (pinned) return localUrlObstacle(BINSTUB, pinned);
  const fix = `See "Without a package.json" in kaskd's docs/install.md.`;
  return { message: 'nothing installs kaskd for a teammate, or pins its version', fix };
}

/** Why a new clone would not get the hooks that kaskd wrote here. */
export async function hooksObstacle(clone: Clone): Promise<Obstacle | undefined> {
  const { manifest } = clone;
  const needed = sharedFiles(clone).filter((file) => /(^|\/)(kaskd(\.sh)?|pre-[\w-]+)$/.test(file));
  const ignored = [...(await statusOf(clone, needed))].flatMap(([file, status]) => (status === '!!' ? file : []));
  if (ignored.length > 0) {
    return { message: `git ignores ${ignored.join(', ')}`, fix: 'Add each with git add --force, and commit it.' };
  }
  if (!manifest) return binstubObstacle(clone);
  if (!('kaskd' in manifest.packages)) {
    return { message: 'package.json does not list kaskd', fix: 'Add it to devDependencies.' };
  }
  if (hasStep(manifest) || runsHusky(manifest)) return undefined;
  return { message: 'no script sets up the hooks in a new clone', fix: 'Run kaskd install in each clone.' };
}
