import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { auditOf } from '../../engine/audit.js';
import { openProject, type Project } from '../../engine/project.js';
import { addAgent, AGENT_NAMES } from '../../install/agents.js';
import { addBinstub } from '../../install/binstub.js';
import { teammates } from '../../install/checks.js';
import { requireClone, type Clone } from '../../install/clone.js';
import { pathFrom, type FileChange } from '../../install/files.js';
import { sharedFiles, statusOf } from '../../install/fresh-clone.js';
import { chooseConfig } from '../../install/hook-config.js';
import { install, isLeftToManager, TEAM_NOTES } from '../../install/install.js';
import { teamLauncher } from '../../install/launcher.js';
import { wantedLayout } from '../../install/layout.js';
import { printable, shellWord } from '../../report/escape.js';
import { renderSetup, type Setup } from '../../report/setup.js';
import { KaskdError } from '../../runtime/errors.js';
import { didYouMean } from '../../text/suggest.js';
import type { Command, Invocation } from '../command.js';
import { analyseShowingProgress, kaskdCommand, styleOf, withLauncher } from '../context.js';
import { asInHooks } from '../install-outcome.js';
import { isTerminal, STDERR, STDOUT, write, writeJson } from '../output.js';
import { services } from '../project-checks.js';
import { writeTeamConfig } from '../team-config.js';

function agentsOf(input: Invocation): string[] {
  const names = input.all('agent').flatMap((list) => list.split(/ *, */));
  const unknown = names.find((name) => !AGENT_NAMES.includes(name));
  if (unknown === undefined) return [...new Set(names)];
  const advice = didYouMean(unknown, AGENT_NAMES);
  throw new KaskdError(`--agent must be one of ${AGENT_NAMES.join(', ')}, not "${unknown}".${advice}`);
}

/** The project as the hooks will see it. An invalid config is refused here, before anything is changed. */
function projectOf(clone: Clone, input: Invocation): Project {
  const { config } = chooseConfig(clone, wantedLayout(clone), input.text('config'));
  return openProject({ root: join(clone.top, clone.root), configFile: config && resolve(clone.top, config) });
}

/** Audits the work tree, which also fills the cache for the first commit. */
function examine(project: Project) {
  // The audit reports no progress, and is slow in a large project.
  if (isTerminal(STDERR)) write(STDERR, 'kaskd  Auditing the project\n');
  return analyseShowingProgress(project, { kind: 'targets', targets: [] }, 'with tests', (analysis) => ({
    audit: auditOf(analysis, analysis.after.files()),
    advice: services(analysis.after, project),
  }));
}

const asNote = ({ message, fix }: { message: string; fix: string }) => `Note: ${message}. ${fix}`;

/** The files of the set-up that differ from the last commit. One that git ignores is named only if `init` wrote it. */
async function uncommitted(clone: Clone, written: string[], others: string[]) {
  const status = await statusOf(clone, [...written, ...others]);
  const files = [...status.keys()].toSorted();
  return {
    toCommit: files.filter((file) => status.get(file) !== '!!'),
    ignored: files.filter((file) => status.get(file) === '!!' && written.includes(file)),
  };
}

function stepsAfter({ audit, toCommit, manager, folder }: Setup, clone: Clone, input: Invocation): [string, string][] {
  const isHuskys = (file: string) => manager.startsWith('husky') && file.startsWith(`${folder}/`);
  const shortened = new Set(toCommit.map((file) => (isHuskys(file) ? folder : file)));
  const paths = Array.from(shortened, (file) => shellWord(pathFrom(process.cwd(), join(clone.top, file))));
  const steps: [string, string][] = [];
  if (audit.broken.length + audit.unanalyzed.length > 0) steps.push(['See all', kaskdCommand(input, 'audit')]);
  if (paths.length > 0) steps.push(['To commit', printable(`git add ${paths.join(' ')}`)]);
  return steps;
}

export const init: Command = {
  options: {
    agent: { value: 'NAME', help: `Also set up coding agents, comma-separated: ${AGENT_NAMES.join(', ')}` },
  },
  async run(input) {
    const agents = agentsOf(input);
    const before = await requireClone(input.text('root'));
    const project = projectOf(before, input);
    const hooks = await install(before, input.text('config'));
    // The install may have changed package.json and git's settings.
    const clone = await requireClone(input.text('root'));
    const fromTop = (file: string) => pathFrom(clone.top, file);

    const binstub = clone.manifest || isLeftToManager(clone) ? [] : addBinstub(clone);
    const agentFiles = agents.flatMap((name) => addAgent(name, clone.top, teamLauncher(clone)));
    const { file: configFile, changes: saved, notes, ...settings } = await writeTeamConfig(clone, project);
    const { audit, advice } = await examine(project);

    const written = [...(existsSync(configFile) ? [fromTop(configFile)] : []), ...agentFiles.map(({ file }) => file)];
    const { toCommit, ignored } = await uncommitted(clone, written, sharedFiles(clone));
    const team = await teammates(clone);
    const changes: FileChange[] = [...hooks.changes, ...binstub, ...saved];
    const setup: Setup = {
      manager: hooks.layout.manager,
      folder: fromTop(hooks.layout.folder),
      root: clone.root,
      changes: [
        ...changes.map(({ file, action }) => ({ file: fromTop(file), action })),
        ...agentFiles.flatMap(({ file, isChanged }) => (isChanged ? { file, action: 'updated' } : [])),
      ],
      config: fromTop(configFile),
      ...settings,
      audit,
      toCommit,
      notes: [
        ...hooks.notes.filter((note) => !TEAM_NOTES.includes(note)),
        ...notes,
        ...(advice ? [asNote(advice)] : []),
        ...(team && team.status !== 'ok' ? [asNote(team)] : []),
        ...(ignored.length > 0 ? [`Git ignores ${ignored.join(', ')}, so teammates will not get it.`] : []),
      ],
    };
    if (input.format === 'json') writeJson(setup);
    else {
      const steps = stepsAfter(setup, clone, asInHooks(input, clone, hooks.config));
      write(STDOUT, renderSetup({ ...setup, notes: setup.notes.map(withLauncher) }, steps, styleOf(STDOUT)));
    }
    return 0;
  },
};
