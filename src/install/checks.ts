// Doctor's checks of the hook set-up. Each looks at one thing and says how to fix it.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isSwitchedOn } from '../config/switches.js';
import { shellWord } from '../report/escape.js';
import { SETUP_SCRIPT } from './binstub.js';
import { isEventDisabled } from './config-hooks.js';
import { isExecutable, pathFrom, readBytes } from './files.js';
import { hooksObstacle, sourceObstacle } from './fresh-clone.js';
import { hookFile, HOOKS, isShell, loadsHuskyScript, ownLines, REQUIRED_HOOKS, type Hook } from './hook-file.js';
import { reachesHusky } from './husky.js';
import { hasHooks } from './install.js';
import { currentLayout, huskyLayout, isActive } from './layout.js';
import { recipeFor, scriptsRunFor, SEE_RECIPES, startsKaskd, type Recipe } from './managers.js';
import { RUNNER, template } from './runner.js';
import { setting, type Clone } from './clone.js';

/** `fail` means that kaskd does not run; `warn`, that it may not, or not for everyone. */
export type Finding = { status: 'ok'; message: string } | { status: 'warn' | 'fail'; message: string; fix: string };

export interface Check {
  name: string;
  /** Undefined where the check does not apply. A thrown error counts as a failure. */
  run(clone: Clone): Finding | undefined | Promise<Finding | undefined>;
}

const ok = (message: string): Finding => ({ status: 'ok', message });
const warn = (message: string, fix: string): Finding => ({ status: 'warn', message, fix });
const fail = (message: string, fix: string): Finding => ({ status: 'fail', message, fix });

const REINSTALL = 'Run: kaskd install';
/** A command that always ends the hook. It is unindented, so not inside an `if`. */
const ENDS_HOOK = /^(exit\b|exec +[^\s\d<>])/m;
/** The PATH of a program that was started from the desktop. */
const DESKTOP_PATH = ['/usr/bin', '/bin', ...(process.platform === 'darwin' ? [] : ['/usr/local/bin'])];

function hooksFolder(clone: Clone): Finding {
  const layout = currentLayout(clone);
  const shown = pathFrom(clone.top, layout.folder);
  if (clone.temporaryHooksDir) {
    const fix = 'Take core.hooksPath out of git -c, GIT_CONFIG_PARAMETERS or the GIT_CONFIG_KEY variables.';
    return fail(`the environment makes git look in ${clone.temporaryHooksDir}, not in ${shown}`, fix);
  }
  if (REQUIRED_HOOKS.every((hook) => recipeFor(clone, hook)?.isInstalled)) {
    return ok(`git runs the hooks in ${pathFrom(clone.top, clone.hooksDir)}`);
  }
  if (!isActive(clone, layout)) return fail(`${shown}/_ is missing in this work tree, so no hook runs`, REINSTALL);
  const husky = huskyLayout(clone);
  if (!hasHooks(clone, layout) && husky.folder !== layout.folder && hasHooks(clone, husky)) {
    return fail(`the hooks are in ${pathFrom(clone.top, husky.folder)}, but git looks in ${shown}`, REINSTALL);
  }
  return ok(`git runs the hooks in ${shown} (${layout.manager})`);
}

function managedHook({ manager, file, flaw }: Recipe, hasOwnLine: boolean): Finding {
  if (hasOwnLine) return warn(`both ${file} and kaskd's own line start kaskd`, 'Run: kaskd uninstall');
  if (!flaw) return ok(`${manager.name} starts kaskd, as ${file} says`);
  const report = flaw.isFatal ? fail : warn;
  return report(`with ${file} as it is, ${flaw.effect}`, SEE_RECIPES);
}

/** Says how to add the merge hook, in the way that the commit hook is set up. */
function offerMergeHook(clone: Clone): Finding {
  const message = 'a merge without conflicts is not checked until it is pushed';
  const [own, ofCommits] = [recipeFor(clone, 'pre-merge-commit'), recipeFor(clone, 'pre-commit')];
  if (own) return warn(message, `Run: ${own.manager.install}`);
  return warn(message, ofCommits?.isInstalled ? `Add the pre-merge-commit hook. ${SEE_RECIPES}` : REINSTALL);
}

function hookScript(clone: Clone, hook: Hook): Finding {
  if (isEventDisabled(clone, hook)) {
    return fail(`hook.${hook}.enabled is false, so git runs no such hook`, `Run: git config hook.${hook}.enabled true`);
  }
  const { folder, manager } = currentLayout(clone);
  const file = hookFile(folder, hook);
  const shown = pathFrom(clone.top, file);
  const script = readBytes(file);
  const [line] = ownLines(folder, hook, clone);
  const isReached = manager !== 'husky' || reachesHusky(folder, hook);
  const recipe = recipeFor(clone, hook);
  if (recipe?.isInstalled) return managedHook(recipe, line !== undefined && isReached);
  if (!line) {
    const caller = scriptsRunFor(clone, hook).find((path) => startsKaskd(readBytes(path) ?? '', hook));
    if (caller) return ok(`${pathFrom(clone.top, caller)} starts kaskd in its own way`);
    if (!REQUIRED_HOOKS.includes(hook)) return offerMergeHook(clone);
  }
  if (!line && recipe) {
    const { name, install } = recipe.manager;
    return fail(`${recipe.file} names kaskd, but git does not run ${name} on ${hook}`, `Run: ${install}`);
  }
  if (script === undefined) return fail(`${shown} does not exist`, REINSTALL);
  // If the whole `_` folder is missing, the hooks-folder check reports that.
  if (!isReached && isActive(clone, { folder, manager })) {
    return fail(`${pathFrom(clone.top, join(clone.hooksDir, hook))} no longer runs ${shown}`, REINSTALL);
  }
  if (!line) {
    if (ownLines(folder, hook).length > 0) return fail(`${shown} is for another folder`, 'Name it with --root.');
    return fail(`${shown} ${isShell(script) ? '' : 'is not a shell script and '}does not start kaskd`, REINSTALL);
  }
  if (manager !== 'husky' && !isExecutable(file)) return fail(`${shown} is not executable`, REINSTALL);
  if (ENDS_HOOK.test(script.slice(0, script.indexOf(line)))) {
    return fail(`${shown} ends with exit or exec before kaskd's line`, 'Move the line up.');
  }
  if (script.includes('\r\n')) {
    const report = manager !== 'husky' && /^#!.*\r\n/.test(script) ? fail : warn;
    return report(`${shown} has CRLF line ends, which sh misreads`, 'Save it with LF line ends.');
  }
  return ok(`${shown} starts kaskd`);
}

const usesRunner = (clone: Clone) =>
  HOOKS.some((hook) => ownLines(currentLayout(clone).folder, hook, clone).length > 0);

function runner(clone: Clone): Finding | undefined {
  if (!usesRunner(clone)) return undefined;
  const file = join(currentLayout(clone).folder, RUNNER);
  const shown = pathFrom(clone.top, file);
  const script = readBytes(file);
  if (script === undefined) return fail(`${shown} is missing`, REINSTALL);
  if (script.includes('\r\n')) return fail(`${shown} has CRLF line ends, which sh misreads`, REINSTALL);
  return script === template(RUNNER) ? ok(`${shown} is current`) : warn(`${shown} is not this version's`, REINSTALL);
}

/** Runs kaskd.sh's own search, to find the same kaskd that a hook would. */
function program(clone: Clone): Finding | undefined {
  if (!usesRunner(clone)) return undefined;
  const input = `${template(RUNNER)}\nkaskd_node=$1\nkaskd_find_bin "$2" && printf %s "$kaskd_bin"`;
  const args = ['-s', process.execPath, clone.packageDir];
  const { error, status, stdout } = spawnSync('sh', args, { cwd: clone.top, env: clone.env, input, encoding: 'utf8' });
  if (error) return warn('sh is not on PATH, so the search for kaskd was not tried', 'Run doctor in Git Bash.');
  if (status === 0) return ok(`the hooks start ${stdout.replace(/^(\.\/)+/, '')}`);
  return fail('the hooks cannot find kaskd', "Install the project's packages, or run: kaskd install");
}

function desktopNode(clone: Clone): Finding | undefined {
  const fix = `Run: git config --global kaskd.node ${shellWord(process.execPath)}`;
  const chosen = setting(clone, 'kaskd.node');
  if (chosen) return isExecutable(chosen) ? ok(`kaskd.node is ${chosen}`) : warn(`kaskd.node, ${chosen}, is gone`, fix);
  if (process.platform === 'win32') return undefined;
  if (DESKTOP_PATH.some((folder) => isExecutable(join(folder, 'node')))) return ok('Node is on the system PATH');
  const init = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'husky/init.sh');
  if (currentLayout(clone).manager === 'husky' && existsSync(init)) return ok(`${init} sets up PATH for GUI clients`);
  return warn('Node is not on the system PATH, so a GUI client may skip the checks', fix);
}

/** Husky 9 reads `HUSKY` before any hook. Up to version 8, only a hook that loads husky.sh does. */
function obeysHusky(clone: Clone): boolean {
  const { manager, folder } = currentLayout(clone);
  return manager === 'husky' || (manager === 'husky8' && HOOKS.some((hook) => loadsHuskyScript(folder, hook)));
}

function switches(clone: Clone): Finding | undefined {
  const { KASKD_SKIP, KASKD_OVERRIDE, HUSKY } = process.env;
  if (isSwitchedOn(KASKD_SKIP)) return fail('KASKD_SKIP switches the hooks off', 'Run: unset KASKD_SKIP');
  if (HUSKY === '0' && obeysHusky(clone)) {
    return fail('HUSKY=0 switches the hooks off', 'Run: unset HUSKY');
  }
  const managers = HOOKS.flatMap((hook) => recipeFor(clone, hook) ?? []).filter(({ isInstalled }) => isInstalled);
  const off = managers
    .flatMap(({ manager }) => Object.entries(manager.switches))
    .find(([name, value]) => value.test(process.env[name] ?? ''))?.[0];
  if (off) return fail(`${off} switches the hooks off`, `Run: unset ${off}`);
  return isSwitchedOn(KASKD_OVERRIDE)
    ? warn('KASKD_OVERRIDE lifts every block', 'Run: unset KASKD_OVERRIDE')
    : undefined;
}

export async function teammates(clone: Clone): Promise<Finding | undefined> {
  const obstacle = (await sourceObstacle(clone)) ?? (usesRunner(clone) ? await hooksObstacle(clone) : undefined);
  if (obstacle) return warn(obstacle.message, obstacle.fix);
  if (!usesRunner(clone)) return undefined;
  return ok(`${clone.manifest ? 'installing the packages' : SETUP_SCRIPT} sets up the hooks`);
}

export const HOOK_CHECKS: Check[] = [
  { name: 'hooks-folder', run: hooksFolder },
  ...HOOKS.map((hook) => ({ name: hook, run: (clone: Clone) => hookScript(clone, hook) })),
  { name: 'runner', run: runner },
  { name: 'kaskd', run: program },
  { name: 'node', run: desktopNode },
  { name: 'environment', run: switches },
  { name: 'teammates', run: teammates },
];
