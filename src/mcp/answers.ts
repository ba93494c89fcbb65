// The MCP tools' answers. The project is reopened for every request, so that an answer reflects the current files.
import { isAbsolute, relative, resolve } from 'node:path';
import { openProject, type ProjectOptions } from '../engine/project.js';
import { recordingOf } from '../engine/recording.js';
import { analyse, changeSetOf, chooseSelection, type Analysis, type Selection } from '../engine/selection.js';
import { resolveTargets } from '../engine/targets.js';
import { testsOf } from '../engine/tests.js';
import { usersOf, type User } from '../engine/users.js';
import { judge } from '../engine/verdict.js';
import { chainBetween } from '../engine/why.js';
import type { AffectedFile } from '../impact/verdict.js';
import { recordedTies, shortestChain } from '../impact/why.js';
import { brokenSummary, sentenceOf } from '../report/broken.js';
import { entrySummary, ownerLabels } from '../report/entry-points.js';
import { count } from '../report/escape.js';
import { hazardSummary } from '../report/hazards.js';
import { styleFor } from '../report/style.js';
import { commandLine, selectionRemarks } from '../report/tests.js';
import { verdictRemarks, verdictSummary } from '../report/verdict.js';
import { commandsFor } from '../runners/commands.js';
import { KaskdError } from '../runtime/errors.js';
import type { Section } from './budget.js';

export interface Question {
  base?: string;
  targets?: string[];
}

/** The suggested command names at most this many tests. */
const MAX_PATHS = 5;

/** The last answer for each topic, with the inputs that it was computed from. */
const lastAnswers = new Map<string, { basis: string; answer: Section[] }>();

/** Give a `topic` to cache an answer that depends only on the snapshots and the config. */
async function ask(
  options: ProjectOptions,
  { base, targets, topic }: Question & { topic?: string },
  work: (analysis: Analysis, selection: Selection) => Section[] | Promise<Section[]>,
): Promise<Section[]> {
  const project = openProject(options);
  for (const target of targets ?? []) {
    const path = relative(project.root, resolve(project.root, target));
    if (/^\.\.([\\/]|$)/.test(path) || isAbsolute(path)) throw new KaskdError(`${target} is outside the project.`);
  }
  const selection = chooseSelection({ base, targets, uncommitted: base !== undefined });
  const changeSet = changeSetOf(project, selection);
  const basis = JSON.stringify([selection, project.config, changeSet, [...changeSet.edits]]);
  const last = topic === undefined ? undefined : lastAnswers.get(topic);
  if (last?.basis === basis) return last.answer;
  const answer = await analyse(project, selection, 'with tests', (analysis) => work(analysis, selection), changeSet);
  if (topic !== undefined) lastAnswers.set(topic, { basis, answer });
  return answer;
}

export const checkChange = (options: ProjectOptions, question: Question): Promise<Section[]> =>
  ask(options, { ...question, topic: 'change' }, async (analysis, { kind }) => {
    const { preCommit, prePush } = analysis.project.config;
    const verdict = await judge(analysis, { ...(kind === 'range' ? prePush : preCommit), broken: 'warn' });
    const { broken, changed, callSites, affected, uncounted, entryPoints, owners } = verdict;
    if (changed.length === 0) return [{ title: 'Nothing has changed.' }];
    const placeOf = ({ file, viaFile, via, depth }: AffectedFile) => {
      const line = analysis.graph.links(file).edges.find(({ to }) => to === viaFile)?.line ?? 1;
      return `${file}:${line}${depth > 1 ? ` through ${via}` : ''}`;
    };
    const listed = new Set(callSites.map(({ file }) => file));
    const isUnlisted = ({ file }: AffectedFile) => !listed.has(file);
    return [
      {
        title: `${brokenSummary(broken)}:`,
        lines: broken.map(
          (each) => `${each.file}:${each.line} ${sentenceOf(each)} [${each.certainty}] in: ${each.source}`,
        ),
      },
      {
        title: `${hazardSummary(verdict.hazards)}:`,
        lines: verdict.hazards.flatMap(({ file, line, reason, remedy }) => [
          `${file}:${line} ${reason}`,
          `  ${remedy}`,
        ]),
      },
      { title: verdictSummary(verdict, styleFor(false)) },
      {
        title: 'Changed:',
        lines: changed.map(({ file, symbols, status }) => `${file}: ${symbols?.join(', ') ?? status}`),
      },
      {
        title: 'Call sites that the change did not touch, the untested first:',
        lines: callSites.map(
          ({ file, line, tested, source }) => `${file}:${line}${tested ? '' : ' [no test]'} ${source}`,
        ),
      },
      { title: 'Also affected, nearest first:', lines: affected.filter(isUnlisted).map(placeOf) },
      { title: 'Other direct users:', lines: uncounted.filter(isUnlisted).map(placeOf) },
      {
        title: `Entry points (${entrySummary(entryPoints)}):`,
        lines: entryPoints.map(({ name, file }) => `${name} ${file}`),
      },
      { title: 'Owners:', lines: ownerLabels(owners) },
      { title: 'Notes:', lines: verdictRemarks(verdict, true) },
    ];
  });

export const findUsers = (options: ProjectOptions, target: string): Promise<Section[]> =>
  ask(options, { targets: [target], topic: 'users' }, (analysis) => {
    const users = usersOf(analysis);
    const placesOf = (some: User[]) =>
      some.map(({ file, lines, isIndirect }) => `${file}:${lines.join(',')}${isIndirect ? ' (indirectly)' : ''}`);
    const [code, tests] = [users.filter(({ isTest }) => !isTest), users.filter(({ isTest }) => isTest)];
    return [
      {
        title: `${target} has ${count(users.length, 'direct user')} that kaskd can see. Calls by a computed name are not seen.`,
      },
      { title: `Code (${code.length}):`, lines: placesOf(code) },
      { title: `Tests (${tests.length}):`, lines: placesOf(tests) },
    ];
  });

export const affectedTests = (options: ProjectOptions, question: Question): Promise<Section[]> =>
  ask(options, question, (analysis) => {
    const selection = testsOf(analysis);
    const pathsIn = (wanted: string) => selection.tests.flatMap(({ path, tier }) => (tier === wanted ? path : []));
    const [likely, possible] = [pathsIn('likely'), pathsIn('possible')];
    const commands = commandsFor(likely.slice(0, MAX_PATHS), analysis.after, analysis.project.config.testCommands);
    return [
      { title: `${count(likely.length, 'test')} likely affected, ${possible.length} more possibly.` },
      { title: 'Likely, nearest first:', lines: likely },
      {
        title: likely.length > MAX_PATHS ? `Run the first ${MAX_PATHS}:` : 'Run them:',
        lines: commands.map((each) => commandLine(each, each.folder)).filter(Boolean),
      },
      { title: 'Notes:', lines: selectionRemarks(selection) },
      { title: 'Possible:', lines: possible },
    ];
  });

export const why = (options: ProjectOptions, from: string, to: string): Promise<Section[]> =>
  ask(options, { targets: [from, to] }, (analysis) => {
    const { project, graph } = analysis;
    const [sources, targets] = [from, to].map((each) => resolveTargets([each], project.root, graph)) as [
      string[],
      string[],
    ];
    const steps = chainBetween(analysis, from, to);
    const recorded = recordedTies(sources, targets, recordingOf(project).recording);
    const reverse = !steps && shortestChain(graph, targets, sources) ? ' The reverse holds.' : '';
    return [
      { title: `A change to ${from} ${steps || recorded.length > 0 ? 'reaches' : 'does not reach'} ${to}.${reverse}` },
      {
        title: 'Through:',
        lines: (steps ?? []).map(({ file, line, kind, uses }) => `${file}:${line} uses ${uses} (${kind})`),
      },
      {
        title: 'Recorded:',
        lines: recorded.map(({ test, file, methods }) => `${test} executes ${methods.join(', ') || file}`),
      },
    ];
  });
