import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ask } from '../git/client.js';
import { KaskdError } from '../runtime/errors.js';
import { shellWord } from '../report/escape.js';
import { isInside, pathFrom, type FileChange } from './files.js';
import { chooseConfig, rememberConfig } from './hook-config.js';
import { addHook, HOOKS, ownLines, type Hook } from './hook-file.js';
import { activateHusky, repairStub } from './husky.js';
import { currentLayout, isActive, liveHooks, wantedLayout, type Layout } from './layout.js';
import { configFiles, MANAGERS, recipeFor, SEE_RECIPES } from './managers.js';
import { addStep, hasStep, installScript, runsHusky, stepsOf, updateStep } from './manifest.js';
import { addRunner, keepLineEnds, RUNNER } from './runner.js';
import { isCommittable, rootFromPackage, store, type Site } from './site.js';

export interface Outcome {
  layout: Layout;
  changes: FileChange[];
  /** What the user should know or do next. */
  notes: string[];
}

type Effects = Omit<Outcome, 'layout'>;

const ONCE_PER_CLONE = 'Git does not share its settings or hooks: each clone runs kaskd install once.';

/** sh and cmd quote differently, so a package's script can only name a path that needs no quotes. */
const PLAIN_PATH = /^[\w./@][\w./@-]*$/;

const outcomeOf = (layout: Layout, ...effects: Partial<Effects>[]): Outcome => ({
  layout,
  changes: effects.flatMap(({ changes = [] }) => changes),
  notes: effects.flatMap(({ notes = [] }) => notes),
});

/** The hooks that need kaskd's line, because no other hook manager starts kaskd in them. */
const hooksToWrite = (site: Site): Hook[] => HOOKS.filter((hook) => !recipeFor(site, hook)?.isInstalled);

export function hasHooks(site: Site, { folder }: Layout, hooks: readonly Hook[] = HOOKS): boolean {
  return hooks.every((hook) => ownLines(folder, hook, site).length > 0);
}

async function writeHooks(site: Site, layout: Layout, hooks: Hook[], config?: string): Promise<FileChange[]> {
  if (hooks.length === 0) return [];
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
  const changes = [
    ...addRunner(layout.folder),
    ...hooks.flatMap((hook) => addHook(layout, hook, site, config)),
    ...(isCommittable(site, layout.folder) ? keepLineEnds(layout.folder) : []),
  ];
  await rememberConfig(site, config);
  return changes;
}

/** Husky 5 to 8 only points git at the folder, and writes a helper there that its hooks may load. */
async function activateOldHusky(site: Site, { folder }: Layout): Promise<string[]> {
  const needsHelper = (hook: string) => /^(\.|source) .*husky\.sh/m.test(readFileSync(join(folder, hook), 'utf8'));
  if (liveHooks(folder).some(needsHelper) || liveHooks(site.hooksDir).length > 0) {
    return ["The hooks start once the project's own husky has run: install its packages."];
  }
  await store(site, 'core.hooksPath', pathFrom(site.top, folder));
  return [];
}

/** Makes git run the layout's hooks, or returns a note on why it cannot. */
async function activate(site: Site, layout: Layout, hooks: Hook[]): Promise<Partial<Effects>> {
  if (hooks.length === 0) return {};
  // Lets the hooks find kaskd without node_modules, as with a global install or in a linked work tree.
  await store(site, 'kaskd.bin', resolve(KASKD_DIST, '../bin/kaskd.js'));
  if (layout.manager !== 'husky') return isActive(site, layout) ? {} : { notes: await activateOldHusky(site, layout) };
  if (isActive(site, layout)) return { changes: hooks.flatMap((hook) => repairStub(layout.folder, hook)) };
  const { refusal, changes } = await activateHusky(site, layout.folder);
  if (refusal) {
    return { notes: [`The hooks do not run yet, because husky said: ${refusal}. Fix that and run kaskd install.`] };
  }
  // Husky does not make an existing file executable.
  return { changes: [...changes, ...hooks.flatMap((hook) => repairStub(layout.folder, hook))] };
}

function shareWithTeam(site: Site, layout: Layout, config: string | undefined): Partial<Effects> {
  const { manifest, top, packageDir } = site;
  if (!manifest) return { notes: [ONCE_PER_CLONE] };
  const notes = 'kaskd' in manifest.packages ? [] : ['Add kaskd to devDependencies, so that teammates have it too.'];
  const root = rootFromPackage(site);
  const named = config && isInside(top, resolve(top, config)) ? pathFrom(join(top, packageDir), join(top, config)) : '';
  const paths = { root, config: PLAIN_PATH.test(named) ? named : undefined };
  const [step] = stepsOf(manifest, root);
  if (config && !isCommittable(site, layout.folder) && (!paths.config || (!step && hasStep(manifest)))) {
    notes.push(`For teammates to use this config, each clone runs: kaskd install --config ${shellWord(config)}`);
  }
  if (step) return { changes: updateStep(manifest, step, paths), notes };
  if (hasStep(manifest) || (runsHusky(manifest) && layout.manager.startsWith('husky'))) return { notes };
  const script = installScript(manifest);
  if (!script) return { notes: [...notes, 'Yarn runs no prepare script: each clone runs kaskd install.'] };
  if (!PLAIN_PATH.test(root)) return { notes: [...notes, ONCE_PER_CLONE] };
  return { changes: addStep(manifest, script, paths), notes };
}

function managerNotes(site: Site, config: string | undefined): string[] {
  const recipes = HOOKS.flatMap((hook) => recipeFor(site, hook) ?? []);
  const notes = recipes.map(({ manager, file, isInstalled }) =>
    isInstalled
      ? `${manager.name} starts kaskd, as ${file} says.${config ? ' Add --config to the command there.' : ''}`
      : `${file} names kaskd, but the hooks of ${manager.name} are not installed. To use them, run: ${manager.install}`,
  );
  notes.push(
    ...recipes.flatMap(({ file, flaw }) => (flaw ? `With ${file} as it is, ${flaw.effect}. ${SEE_RECIPES}` : [])),
  );
  const [other] = MANAGERS.flatMap((manager) => configFiles(site, manager));
  if (notes.length > 0 || !other) return [...new Set(notes)];
  return [`${other} sets up hooks too, and one tool may switch off the other. ${SEE_RECIPES}`];
}

/** `givenConfig` is the path after `--config`. */
export async function install(site: Site, givenConfig?: string): Promise<Outcome & { config: string | undefined }> {
  const hasRecipe = HOOKS.some((hook) => recipeFor(site, hook));
  // If another hook manager is set up to start kaskd, husky would stop it from installing its hooks.
  const layout = hasRecipe ? currentLayout(site) : wantedLayout(site);
  const hooks = hooksToWrite(site);
  const { config, notes } = chooseConfig(site, layout, givenConfig);
  const mightUseHusky = layout.manager === 'git' && site.manifest && !hasRecipe && !hasHooks(site, layout);
  const others = mightUseHusky ? liveHooks(layout.folder) : [];
  if (others.length > 0) notes.push(`Husky is not used, because it would switch off your hooks: ${others.join(', ')}.`);
  if (site.detour) notes.push(`The hooks do not run while the environment sets core.hooksPath to ${site.detour}.`);
  notes.push(...managerNotes(site, config));
  const changes = await writeHooks(site, layout, hooks, config);
  const activated = await activate(site, layout, hooks);
  const isLeftToManager = HOOKS.every((hook) => recipeFor(site, hook));
  const team = isLeftToManager ? {} : shareWithTeam(site, layout, config);
  return { ...outcomeOf(layout, { changes }, activated, { notes }, team), config };
}

/** What the `prepare` script does: sets up this clone and changes no file that git tracks. */
export async function prepare(site: Site, givenConfig?: string): Promise<Outcome | undefined> {
  const manifest = `:(literal)${site.packageDir}/package.json`;
  // An untracked package inside someone else's repository must not change that repository's hooks.
  if (process.env.HUSKY === '0' || !(await ask(site.git, ['ls-files', '--', manifest]))) return undefined;
  const wanted = wantedLayout(site);
  const hooks = hooksToWrite(site);
  const ready = hasHooks(site, wanted, hooks) && existsSync(join(wanted.folder, RUNNER));
  if (ready && isCommittable(site, wanted.folder)) return outcomeOf(wanted, await activate(site, wanted, hooks));
  const layout = currentLayout(site);
  if (hooks.length === 0) return outcomeOf(layout);
  if (isCommittable(site, layout.folder)) return outcomeOf(layout, { notes: ['No hooks yet. Run: kaskd install'] });
  const { config, notes } = chooseConfig(site, layout, givenConfig);
  const changes = await writeHooks(site, layout, hooks, config);
  return outcomeOf(layout, { changes, notes }, await activate(site, layout, hooks));
}
