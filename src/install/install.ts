import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { KaskdError } from '../runtime/errors.js';
import { shellWord } from '../report/escape.js';
import { isInside, pathFrom, type FileChange } from './files.js';
import { addHook, HOOKS, ownLines } from './hook-file.js';
import { activateHusky, currentLayout, isActive, liveHooks, wantedLayout, type Layout } from './layout.js';
import { addStep, hasStep, installScript, runsHusky } from './manifest.js';
import { addRunner, keepLineEnds, RUNNER } from './runner.js';
import { isCommittable, rootFromPackage, type Site } from './site.js';

export interface Outcome {
  layout: Layout;
  changes: FileChange[];
  /** What the user should know or do next. */
  notes: string[];
}

export const MANAGER_CONFIGS = [
  'lefthook.yml',
  '.lefthook.yml',
  'lefthook.yaml',
  '.pre-commit-config.yaml',
  '.overcommit.yml',
];

const ONCE_PER_CLONE = 'Git does not share its settings or hooks: each clone runs kaskd install once.';

export function hasHooks(site: Site, { folder }: Layout): boolean {
  return HOOKS.every((hook) => ownLines(folder, hook, site).length > 0);
}

function writeHooks(site: Site, layout: Layout): FileChange[] {
  const { hooksPath } = site;
  if (hooksPath?.shared && layout.folder === currentLayout(site).folder && !isInside(site.top, layout.folder)) {
    throw new KaskdError(
      `core.hooksPath is ${hooksPath.value} for all your repositories, so kaskd would run in every one. ` +
        `To give this one its own hooks, run: git config core.hooksPath ${shellWord(join(site.commonDir, 'hooks'))} ` +
        `To add kaskd to the shared hooks, run: git config core.hooksPath ${shellWord(hooksPath.value)} ` +
        'Then run kaskd install again.',
    );
  }
  if (hooksPath?.value === '' || statSync(layout.folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    const fix = layout.manager === 'custom' ? 'Run: git config --unset core.hooksPath' : 'Move it away.';
    throw new KaskdError(`The hooks belong in "${hooksPath?.value ?? layout.folder}", which is not a folder. ${fix}`);
  }
  return [
    ...addRunner(layout.folder),
    ...HOOKS.flatMap((hook) => addHook(layout, hook, site)),
    ...(isCommittable(site, layout.folder) ? keepLineEnds(layout.folder) : []),
  ];
}

/** Husky 5 to 8 only points git at the folder, and writes a helper there that its hooks may load. */
async function activateOldHusky(site: Site, { folder }: Layout): Promise<string[]> {
  const needsHelper = (hook: string) => /^(\.|source) .*husky\.sh/m.test(readFileSync(join(folder, hook), 'utf8'));
  if (liveHooks(folder).some(needsHelper) || liveHooks(site.hooksDir).length > 0) {
    return ["The hooks start once the project's own husky has run: install its packages."];
  }
  await site.git.addConfig('core.hooksPath', pathFrom(site.top, folder));
  return [];
}

/** Makes git run the layout's hooks, and says so where it cannot. */
async function activate(site: Site, layout: Layout): Promise<string[]> {
  // For a checkout or a global install, and for a linked work tree that has no node_modules.
  const bin = resolve(KASKD_DIST, '../bin/kaskd.js');
  await site.git.addConfig('kaskd.bin', bin);
  if (isActive(site, layout)) return [];
  if (layout.manager !== 'husky') return activateOldHusky(site, layout);
  const refusal = await activateHusky(site, layout.folder);
  return refusal ? [`The hooks do not run yet, because husky said: ${refusal}. Fix that and run kaskd install.`] : [];
}

function shareWithTeam(site: Site, layout: Layout): Omit<Outcome, 'layout'> {
  const { manifest } = site;
  if (!manifest) return { changes: [], notes: [ONCE_PER_CLONE] };
  const notes = 'kaskd' in manifest.packages ? [] : ['Add kaskd to devDependencies, so that teammates have it too.'];
  if (hasStep(manifest) || (runsHusky(manifest) && layout.manager.startsWith('husky'))) return { changes: [], notes };
  const script = installScript(manifest);
  if (!script) return { changes: [], notes: [...notes, 'Yarn runs no prepare script: each clone runs kaskd install.'] };
  const root = rootFromPackage(site);
  // sh and cmd quote differently, so the script can only name a folder that needs no quotes.
  if (!/^[\w./@][\w./@-]*$/.test(root)) return { changes: [], notes: [...notes, ONCE_PER_CLONE] };
  return { changes: addStep(manifest, script, root), notes };
}

export async function install(site: Site): Promise<Outcome> {
  const layout = wantedLayout(site);
  const others = layout.manager === 'git' && site.manifest && !hasHooks(site, layout) ? liveHooks(layout.folder) : [];
  const written = writeHooks(site, layout);
  const notes = await activate(site, layout);
  if (others.length > 0) notes.push(`Husky is not used, because it would switch off your hooks: ${others.join(', ')}.`);
  const manager = MANAGER_CONFIGS.find((name) => existsSync(join(site.top, name)));
  if (manager)
    notes.push(
      `${manager} sets up hooks too, and one tool may switch off the other. See "Other hook managers" in kaskd's docs/hooks.md.`,
    );
  const team = shareWithTeam(site, layout);
  return { layout, changes: [...written, ...team.changes], notes: [...notes, ...team.notes] };
}

/** What the `prepare` script does: sets up this clone and changes no file that git tracks. */
export async function prepare(site: Site): Promise<Outcome | undefined> {
  const manifest = `:(literal)${site.packageDir}/package.json`;
  // A package that was only unpacked inside someone's repository has no say in its hooks.
  if (process.env.HUSKY === '0' || !(await site.git.raw('ls-files', '--', manifest))) return undefined;
  const wanted = wantedLayout(site);
  const ready = hasHooks(site, wanted) && existsSync(join(wanted.folder, RUNNER));
  if (ready && isCommittable(site, wanted.folder)) {
    return { layout: wanted, changes: [], notes: await activate(site, wanted) };
  }
  const layout = currentLayout(site);
  if (isCommittable(site, layout.folder)) return { layout, changes: [], notes: ['No hooks yet. Run: kaskd install'] };
  return { layout, changes: writeHooks(site, layout), notes: await activate(site, layout) };
}
