// The config that `init` writes: thresholds that fit the history, and a block on a push with a certain break.
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { layerOf } from '../config/config.js';
import { displayPath, loadConfigFile } from '../config/find.js';
import { configPathOf, saveSettings, type Settings } from '../config/save.js';
import type { Project } from '../engine/project.js';
import { ask } from '../git/client.js';
import { calibrationOf, type ReplayedCommit } from '../impact/calibration.js';
import { actionOf, severityOf, type Action, type Thresholds } from '../impact/severity.js';
import type { Clone } from '../install/clone.js';
import type { FileChange } from '../install/files.js';
import { FEW_COMMITS } from '../report/calibration.js';
import type { Setup } from '../report/setup.js';
import { KaskdError } from '../runtime/errors.js';
import { DEFAULT_COMMITS, replayShowingProgress } from './commands/calibrate.js';

type TeamConfig = Pick<Setup, 'thresholds' | 'thresholdsFrom' | 'blocksBrokenPush' | 'history' | 'notes'> & {
  file: string;
  changes: FileChange[];
};

const MANY_SOURCES = 1500;

/** Such a clone lacks the content of past commits, which would then seem to reach nothing. */
const isPartial = ({ settings }: Clone) =>
  settings.some(({ key }) => key === 'extensions.partialclone' || /^remote\..*\.promisor$/.test(key));

/** A commit takes longer to replay in a large project, so fewer are replayed there. */
async function commitsToReplay({ git, root }: Clone, { classify }: Project): Promise<number> {
  const files = (await ask(git, ['ls-files', '-z', '--', `:(literal)${root}`])).match(/[^\0]+/g) ?? [];
  const isSource = (file: string) => /source|service/.test(classify(posix.relative(root, file)).role);
  return files.filter(isSource).length > MANY_SOURCES ? DEFAULT_COMMITS / 2 : DEFAULT_COMMITS;
}

/** The thresholds that fit, or why there are none. */
function fit(clone: Clone, history: ReplayedCommit[], current: Thresholds): Thresholds | string {
  if (isPartial(clone)) return 'a partial clone lacks the past code. Run kaskd init in a full clone.';
  if (history.length < FEW_COMMITS) {
    const isShallow = existsSync(`${clone.commonDir}/shallow`);
    const next = isShallow ? 'Run git fetch --unshallow, and then run kaskd init again' : 'Run kaskd init again later';
    return `that takes ${FEW_COMMITS} commits that touch source, and there ${history.length === 1 ? 'is' : 'are'} ${history.length}. ${next}.`;
  }
  const { misfit, proposed } = calibrationOf(history, current);
  return misfit ? `${misfit}.` : proposed;
}

function sharesOf(history: ReplayedCommit[], thresholds: Thresholds, { config }: Project): Setup['history'] {
  const actions = history.map((commit) => actionOf(severityOf(commit.count, thresholds), config.preCommit));
  const share = (action: Action) => actions.filter((each) => each === action).length / actions.length;
  const broken = history.filter(({ breaks }) => breaks).length / history.length;
  return history.length > 0
    ? { commits: history.length, blocked: share('block'), warned: share('warn'), broken }
    : null;
}

/** The reason if the file cannot be edited, with what to set in it. */
function refusalToSave(file: string, settings: Settings): string | undefined {
  try {
    saveSettings(file, settings);
    return undefined;
  } catch (error) {
    if (error instanceof KaskdError) return error.message;
    throw error;
  }
}

/** Adds only what the config does not set. One threshold in it keeps all three as they are. */
export async function writeTeamConfig(clone: Clone, project: Project): Promise<TeamConfig> {
  const { config, configFile } = project;
  const own = configFile ? layerOf(loadConfigFile(configFile).content, displayPath(configFile)).settings : {};
  const hasThresholds = Object.values(own.thresholds ?? {}).some((value) => value !== undefined);
  const history = isPartial(clone) ? [] : await replayShowingProgress(project, await commitsToReplay(clone, project));
  const fitted = hasThresholds ? undefined : fit(clone, history, config.thresholds);
  const settings: Settings = {
    ...(typeof fitted === 'object' && { thresholds: fitted }),
    ...(own.prePush?.broken === undefined && { prePush: { broken: 'block' } }),
  };

  const file = configPathOf(project);
  const action = existsSync(file) ? 'updated' : 'created';
  const isNeeded = Object.keys(settings).length > 0;
  const refusal = isNeeded ? refusalToSave(file, settings) : undefined;
  const saved = refusal ? {} : settings;
  const thresholds = saved.thresholds ?? config.thresholds;
  return {
    file,
    changes: isNeeded && !refusal ? [{ file, action }] : [],
    thresholds,
    thresholdsFrom: saved.thresholds ? 'history' : hasThresholds ? 'config' : 'defaults',
    blocksBrokenPush: (saved.prePush ?? config.prePush).broken === 'block',
    history: sharesOf(history, thresholds, project),
    notes: [
      ...(typeof fitted === 'string' ? [`The thresholds are not fitted: ${fitted}`] : []),
      ...(refusal ? [refusal] : []),
    ],
  };
}
