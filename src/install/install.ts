import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ask } from '../git/client.js';
import { KaskdError } from '../runtime/errors.js';
import { shellWord } from '../report/escape.js';
import { hasSetupLine } from './binstub.js';
import { isInside, pathFrom, type FileChange } from './files.js';
import { chooseConfig, rememberConfig } from './hook-config.js';
import { addHook, HOOKS, ownLines, REQUIRED_HOOKS, type Hook } from './hook-file.js';
import { activateHusky, repairStub } from './husky.js';
import { currentLayout, isActive, liveHooks, wantedLayout, type Layout } from './layout.js';
import { configFiles, MANAGERS, recipeFor, SEE_RECIPES } from './managers.js';
import { addStep, hasStep, installScript, runsHusky, stepsOf, updateStep } from './manifest.js';
import { addRunner, keepLineEnds, RUNNER } from './runner.js';
import { isCommittable, rootFromPackage, store, type Clone } from './clone.js';

export interface Outcome {
  layout: Layout;
  changes: FileChange[];
  /** What the user should know or do next. */
  notes: string[];
}

type Effects = Omit<Outcome, 'layout'>;

const ONCE_PER_CLONE = 'Git does not share its settings or hooks: each clone runs kaskd install once.';
const NOT_LISTED = 'Add kaskd to devDependencies, so that teammates have it too.';
/** The notes that doctor's check of a fresh clone gives in more detail. */
export const TEAM_NOTES = [ONCE_PER_CLONE, NOT_LISTED];

/** sh and cmd quote differently, so a package's script can only name a path that needs no quotes. */
const PLAIN_PATH = /^[\w./@][\w./@-]*$/;

const outcomeOf = (layout: Layout, ...effects: Partial<Effects>[]): Outcome => ({
  layout,
  changes: effects.flatMap(({ changes = [] }) => changes),
  notes: effects.flatMap(({ notes = [] }) => notes),
});

/** The hooks that need kaskd's line, because no other hook manager starts kaskd in them. */
function hooksToWrite(clone: Clone): Hook[] {
  const isManaged = (hook: Hook) => recipeFor(clone, hook)?.isInstalled;
  // Merges are left to the manager that checks commits.
  return HOOKS.filter((hook) => !isManaged(hook) && !(hook === 'pre-merge-commit' && isManaged('pre-commit')));
}

export const isLeftToManager = (clone: Clone): boolean => REQUIRED_HOOKS.every((hook) => recipeFor(clone, hook));

export function hasHooks(clone: Clone, { folder }: Layout, hooks: readonly Hook[] = REQUIRED_HOOKS): boolean {
  return hooks.every((hook) => ownLines(folder, hook, clone).length > 0);
}

async function writeHooks(clone: Clone, layout: Layout, hooks: Hook[], config?: string): Promise<FileChange[]> {
  if (hooks.length === 0) return [];
  const { hooksPath } = clone;
  if (hooksPath?.shared && layout.folder === currentLayout(clone).folder && !isInside(clone.top, layout.folder)) {
    throw new KaskdError(
      `core.hooksPath is ${hooksPath.value} for all your repositories, so kaskd would run in every one. ` +
        `To give this one its own hooks, run: git config core.hooksPath ${shellWord(join(clone.commonDir, 'hooks'))} ` +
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
    ...hooks.flatMap((hook) => addHook(layout, hook, clone, config)),
    ...(isCommittable(clone, layout.folder) ? keepLineEnds(layout.folder) : []),
  ];
  await rememberConfig(clone, config);
  return changes;
}

/** Husky 5 to 8 only points git at the folder, and writes a helper there that its hooks may load. */
async function activateOldHusky(clone: Clone, { folder }: Layout): Promise<string[]> {
  const needsHelper = (hook: string) => /^(\.|source) .*husky\.sh/m.test(readFileSync(join(folder, hook), 'utf8'));
  if (liveHooks(folder).some(needsHelper) || liveHooks(clone.hooksDir).length > 0) {
    return ["The hooks start once the project's own husky has run: install its packages."];
  }
  await store(clone, 'core.hooksPath', pathFrom(clone.top, folder));
  return [];
}

/** Makes git run the layout's hooks, or returns a note on why it cannot. */
async function activate(clone: Clone, layout: Layout, hooks: Hook[]): Promise<Partial<Effects>> {
  if (hooks.length === 0) return {};
  // Lets the hooks find kaskd without node_modules, as with a global install or in a linked work tree.
  await store(clone, 'kaskd.bin', resolve(KASKD_DIST, '../bin/kaskd.js'));
  if (layout.manager !== 'husky')
    return isActive(clone, layout) ? {} : { notes: await activateOldHusky(clone, layout) };
  if (isActive(clone, layout)) return { changes: hooks.flatMap((hook) => repairStub(layout.folder, hook)) };
  const { refusal, changes } = await activateHusky(clone, layout.folder);
  if (refusal) {
    return { notes: [`The hooks do not run yet, because husky said: ${refusal}. Fix that and run kaskd install.`] };
  }
  // Husky does not make an existing file executable.
  return { changes: [...changes, ...hooks.flatMap((hook) => repairStub(layout.folder, hook))] };
}

function shareWithTeam(clone: Clone, layout: Layout, config: string | undefined): Partial<Effects> {
  const { manifest, top, packageDir } = clone;
  if (!manifest) return { notes: hasSetupLine(clone) ? [] : [ONCE_PER_CLONE] };
  const notes = 'kaskd' in manifest.packages ? [] : [NOT_LISTED];
  const root = rootFromPackage(clone);
  const named = config && isInside(top, resolve(top, config)) ? pathFrom(join(top, packageDir), join(top, config)) : '';
  const paths = { root, config: PLAIN_PATH.test(named) ? named : undefined };
  const [step] = stepsOf(manifest, root);
  if (config && !isCommittable(clone, layout.folder) && (!paths.config || (!step && hasStep(manifest)))) {
    notes.push(`For teammates to use this config, each clone runs: kaskd install --config ${shellWord(config)}`);
  }
  if (step) return { changes: updateStep(manifest, step, paths), notes };
  if (hasStep(manifest) || (runsHusky(manifest) && layout.manager.startsWith('husky'))) return { notes };
  const script = installScript(manifest);
  if (!script) return { notes: [...notes, 'Yarn runs no prepare script: each clone runs kaskd install.'] };
  if (!PLAIN_PATH.test(root)) return { notes: [...notes, ONCE_PER_CLONE] };
  return { changes: addStep(manifest, script, paths), notes };
}

function managerNotes(clone: Clone, config: string | undefined): string[] {
  const recipes = HOOKS.flatMap((hook) => recipeFor(clone, hook) ?? []);
  const notes = recipes.map(({ manager, file, isInstalled }) =>
    isInstalled
      ? `${manager.name} starts kaskd, as ${file} says.${config ? ' Add --config to the command there.' : ''}`
      : `${file} names kaskd, but the hooks of ${manager.name} are not installed. To use them, run: ${manager.install}`,
  );
  notes.push(
    ...recipes.flatMap(({ file, flaw }) => (flaw ? `With ${file} as it is, ${flaw.effect}. ${SEE_RECIPES}` : [])),
  );
  const [other] = MANAGERS.flatMap((manager) => configFiles(clone, manager));
  if (notes.length > 0 || !other) return [...new Set(notes)];
  return [`${other} sets up hooks too, and one tool may switch off the other. ${SEE_RECIPES}`];
}

/** `givenConfig` is the path after `--config`. */
export async function install(clone: Clone, givenConfig?: string): Promise<Outcome & { config: string | undefined }> {
  const hasRecipe = HOOKS.some((hook) => recipeFor(clone, hook));
  // If another hook manager is set up to start kaskd, husky would stop it from installing its hooks.
  const layout = hasRecipe ? currentLayout(clone) : wantedLayout(clone);
  const hooks = hooksToWrite(clone);
  const { config, notes } = chooseConfig(clone, layout, givenConfig);
  const mightUseHusky = layout.manager === 'git' && clone.manifest && !hasRecipe && !hasHooks(clone, layout);
  const others = mightUseHusky ? liveHooks(layout.folder) : [];
  if (others.length > 0) notes.push(`Husky is not used, because it would switch off your hooks: ${others.join(', ')}.`);
  if (clone.temporaryHooksDir)
    notes.push(`The hooks do not run while the environment sets core.hooksPath to ${clone.temporaryHooksDir}.`);
  notes.push(...managerNotes(clone, config));
  const changes = await writeHooks(clone, layout, hooks, config);
  const activated = await activate(clone, layout, hooks);
  const team = isLeftToManager(clone) ? {} : shareWithTeam(clone, layout, config);
  return { ...outcomeOf(layout, { changes }, activated, { notes }, team), config };
}

/** What the `prepare` script does: sets up this clone and changes no file that git tracks. */
export async function prepare(clone: Clone, givenConfig?: string): Promise<Outcome | undefined> {
  const manifest = `:(literal)${clone.packageDir}/package.json`;
  // An untracked package inside someone else's repository must not change that repository's hooks.
  if (process.env.HUSKY === '0' || !(await ask(clone.git, ['ls-files', '--', manifest]))) return undefined;
  const wanted = wantedLayout(clone);
  const hooks = hooksToWrite(clone);
  const required = hooks.filter((hook) => REQUIRED_HOOKS.includes(hook));
  const ready = hasHooks(clone, wanted, required) && existsSync(join(wanted.folder, RUNNER));
  if (ready && isCommittable(clone, wanted.folder)) return outcomeOf(wanted, await activate(clone, wanted, hooks));
  const layout = currentLayout(clone);
  if (hooks.length === 0) return outcomeOf(layout);
  if (isCommittable(clone, layout.folder)) return outcomeOf(layout, { notes: ['No hooks yet. Run: kaskd install'] });
  const { config, notes } = chooseConfig(clone, layout, givenConfig);
  const changes = await writeHooks(clone, layout, hooks, config);
  return outcomeOf(layout, { changes, notes }, await activate(clone, layout, hooks));
}
