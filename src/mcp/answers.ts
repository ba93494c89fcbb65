// The MCP tools' answers. The project is reopened for every request, so that an answer reflects the current files.
import { isAbsolute, relative, resolve } from 'node:path';
import { comparisonFor } from '../engine/comparison.js';
import { openProject, type ProjectOptions } from '../engine/project.js';
import { recordingOf } from '../engine/recording.js';
import { analyse, changeSetOf, chooseSelection, type Analysis } from '../engine/selection.js';
import { withSource } from '../engine/source-lines.js';
import { askAbout, labelOfTarget, type Asked } from '../engine/symbol-targets.js';
import { testsOf } from '../engine/tests.js';
import { namedUses, testsUsing, usersOf, type User } from '../engine/users.js';
import { findingsIn, judge } from '../engine/verdict.js';
import { chainsTo } from '../engine/why.js';
import type { Change } from '../graph/change.js';
import type { BrokenLine } from '../graph/findings.js';
import { lastNameOf } from '../graph/marks.js';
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
import { shortened, type Section } from './budget.js';

export interface Question {
  base?: string;
  targets?: string[];
}

/** The suggested command names at most this many tests. */
const MAX_PATHS = 5;
/** A use is shown with this many characters of its line. */
const MAX_SOURCE = 100;

/** The last answer for each topic, with the inputs that it was computed from. */
const lastAnswers = new Map<string, { basis: string; answer: Section[] }>();

/** Give a `topic` to cache an answer that depends only on the snapshots and the config. */
async function ask(
  options: ProjectOptions,
  { base, targets, topic }: Question & { topic?: string },
  work: (asked: Asked, uncommitted: Analysis) => Section[] | Promise<Section[]>,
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
  const answer = await analyse(project, { kind: 'given', changeSet }, 'with tests', (analysis) =>
    work(targets ? askAbout(targets, analysis) : { analysis, targets: [], restored: [] }, analysis),
  );
  if (topic !== undefined) lastAnswers.set(topic, { basis, answer });
  return answer;
}

const brokenSection = (broken: BrokenLine[]): Section => ({
  title: `${brokenSummary(broken)}:`,
  lines: broken.map((each) => `${each.file}:${each.line} ${sentenceOf(each)} [${each.certainty}] in: ${each.source}`),
});

export const checkChange = (options: ProjectOptions, question: Question): Promise<Section[]> =>
  ask(options, { ...question, topic: 'change' }, async ({ analysis }) => {
    const { preCommit, prePush } = analysis.project.config;
    // A file that does not parse counts as changed throughout, which says nothing about an edit that is under way.
    const found = findingsIn(analysis, 'warn').broken;
    const unparsed = found.filter(({ check }) => check === 'syntax');
    if (unparsed.length > 0)
      return [
        brokenSection([...new Set([...unparsed, ...found])]),
        { title: 'What the change reaches is not known until that code parses. Mend it, and ask again.' },
      ];
    const verdict = await judge(analysis, { ...(question.base === undefined ? preCommit : prePush), broken: 'warn' });
    const { broken, changed, callSites, affected, uncounted, entryPoints, owners } = verdict;
    if (changed.length === 0) return [{ title: 'Nothing has changed.' }];
    const placeOf = ({ file, viaFile, via, depth }: AffectedFile) => {
      const line = analysis.graph.links(file).edges.find(({ to }) => to === viaFile)?.line ?? 1;
      return `${file}:${line}${depth > 1 ? ` through ${via}` : ''}`;
    };
    const listed = new Set(callSites.map(({ file }) => file));
    const isUnlisted = ({ file }: AffectedFile) => !listed.has(file);
    return [
      ...(broken.length > 0 || question.targets
        ? [brokenSection(broken)]
        : [{ title: `Nothing is broken${verdict.unanalyzed.length > 0 ? ' in the files that could be read' : ''}.` }]),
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
        isBackground: true,
        lines: changed.map(({ file, symbols, status }) => `${file}: ${symbols?.join(', ') ?? status}`),
      },
      {
        title: 'Call sites that the change did not touch, the untested first:',
        lines: callSites.map(
          ({ file, line, tested, source }) => `${file}:${line}${tested ? '' : ' [no test]'} ${source}`,
        ),
      },
      { title: 'Also affected, nearest first:', lines: affected.filter(isUnlisted).map(placeOf), isBackground: true },
      { title: 'Other direct users:', lines: uncounted.filter(isUnlisted).map(placeOf) },
      {
        title: `Entry points (${entrySummary(entryPoints)}):`,
        isBackground: true,
        lines: entryPoints.map(({ name, file }) => `${name} ${file}`),
      },
      { title: 'Owners:', lines: ownerLabels(owners), isBackground: true },
      { title: 'Notes:', lines: verdictRemarks(verdict, true) },
    ];
  });

/** `path:line` and the text of each line. */
function useLines(users: Pick<User, 'file' | 'lines'>[], analysis: Analysis): string[] {
  const places = users.flatMap(({ file, lines }) => lines.map((line) => ({ file, line })));
  return withSource(places, analysis).map(
    ({ file, line, source }) => `${file}:${line} ${shortened(source, MAX_SOURCE)}`,
  );
}

export const findUsers = (options: ProjectOptions, target: string): Promise<Section[]> =>
  ask(options, { targets: [target], topic: 'users' }, ({ analysis, targets, restored }, uncommitted) => {
    // The uses that are left in the file that had the name are on the lines of its new version.
    const names = targets.flatMap(({ symbol }) => (symbol === undefined ? [] : lastNameOf(symbol)));
    const edited = restored.filter((file) => uncommitted.after.node(file) && names.length > 0);
    const left = namedUses(
      edited.map((file) => ({ file, names, source: file })),
      comparisonFor(uncommitted),
    );
    const own = edited.map((file, at) => ({ file, lines: [...new Set(left[at]?.map(({ line }) => line))] }));

    const users = usersOf(analysis).filter(({ file }) => !restored.includes(file));
    const direct = users.filter(({ isIndirect }) => !isIndirect);
    const indirect = users.filter(({ isIndirect, isTest }) => isIndirect && !isTest);
    const [code, tests] = [direct.filter(({ isTest }) => !isTest), direct.filter(({ isTest }) => isTest)];
    const ownFiles = own.filter(({ lines }) => lines.length > 0).length;
    const [only, other] = targets;
    const label = only?.symbol !== undefined && !other ? labelOfTarget(only) : target;
    const isUnparsed = restored.some((file) => uncommitted.after.node(file)?.problem);
    const state =
      restored.length === 0
        ? ''
        : isUnparsed
          ? ', whose file does not parse now,'
          : ', which the uncommitted work removes,';
    return [
      {
        title: `${label}${state} has ${count(direct.length + ownFiles, 'direct user')} that kaskd can see. Calls by a computed name are not seen.`,
      },
      {
        title: `Code (${code.length + ownFiles}):`,
        lines: [...useLines(own, uncommitted), ...useLines(code, analysis)],
      },
      { title: `Tests (${tests.length}):`, lines: useLines(tests, analysis) },
      {
        title: `Indirect users, through other code of its file (${indirect.length}):`,
        lines: indirect.map(({ file, lines }) => `${file}:${lines[0]}`),
        isBackground: true,
      },
    ];
  });

export const affectedTests = (options: ProjectOptions, question: Question): Promise<Section[]> =>
  ask(options, question, ({ analysis }) => {
    const selection = testsOf(analysis);
    // A test map knows which tests execute a symbol. Without one, the references tell which tests use it.
    const selected = new Set(selection.tests.map(({ path }) => path));
    const using = new Set(selection.recording ? [] : testsUsing(analysis).filter((test) => selected.has(test)));
    const pathsIn = (wanted: string) => selection.tests.flatMap(({ path, tier }) => (tier === wanted ? path : []));
    const [likely, possible] = [pathsIn('likely'), pathsIn('possible')];
    const isOther = (path: string) => !using.has(path);
    const isBySymbol = using.size > 0 && analysis.changes.every(({ symbols }) => symbols);
    const toRun = [...using, ...(isBySymbol ? [] : likely.filter(isOther))];
    const commands = commandsFor(toRun.slice(0, MAX_PATHS), analysis.after, analysis.project.config.testCommands);
    return [
      { title: `${count(likely.length, 'test')} likely affected, ${possible.length} more possibly.` },
      { title: 'They use the changed code, nearest first:', lines: [...using] },
      {
        title: using.size > 0 ? 'Also likely, by file:' : 'Likely, nearest first:',
        lines: likely.filter(isOther),
        isBackground: isBySymbol || undefined,
      },
      {
        title: toRun.length > MAX_PATHS ? `Run the first ${MAX_PATHS}:` : 'Run them:',
        lines: commands.map((each) => commandLine(each, each.folder)).filter(Boolean),
        isCommands: true,
      },
      { title: 'Notes:', lines: selectionRemarks(selection) },
      { title: 'Possible:', lines: possible.filter(isOther), isBackground: true },
    ];
  });

export const why = (options: ProjectOptions, from: string, to: string): Promise<Section[]> =>
  ask(options, { targets: [from, to] }, ({ analysis }) => {
    const { project, graph } = analysis;
    const [start, end] = [from, to].map((each) => askAbout([each], analysis).analysis.changes) as [Change[], Change[]];
    const [sources, targets] = [start.map(({ file }) => file), end.map(({ file }) => file)];
    const [steps] = chainsTo([targets], { ...analysis, changes: start });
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
