// What a coding agent is told about its uncommitted work.
import { join } from 'node:path';
import { readSealedJson, sweep, writeSealedJson } from '../cache/files.js';
import type { Project } from '../engine/project.js';
import { analyse, changeSetOf } from '../engine/selection.js';
import { findingsIn } from '../engine/verdict.js';
import { digest } from '../graph/digest.js';
import { isCertain, type BrokenLine, type Hazard } from '../graph/findings.js';
import { bySentence, sentenceOf } from '../report/broken.js';
import { count, printable } from '../report/escape.js';
import { capped } from '../report/style.js';
import type { AgentEvent } from './protocols.js';

const MAX_PLACES = { edit: 5, stop: 20 };

/** `pathOf` turns a path from the project's root into one that the agent can open. */
function brokenLines(broken: BrokenLine[], limit: number, pathOf: (file: string) => string): string[] {
  const shown = broken.toSorted((a, b) => Number(isCertain(b)) - Number(isCertain(a))).slice(0, limit);
  const lineOf = (place: BrokenLine) =>
    `  ${pathOf(place.file)}:${place.line}  ${place.source}${isCertain(place) ? '' : '  (likely)'}`;
  const lines = bySentence(shown).flatMap(([sentence, places]) => [sentence, ...places.map(lineOf)]);
  return broken.length > limit
    ? [...lines, `and ${broken.length - limit} more: "kaskd check --verbose" lists all`]
    : lines;
}

/** A finding keeps its key when an edit above it moves its line. */
const keyOf = (finding: BrokenLine | Hazard) =>
  digest(
    [finding.file, ...('source' in finding ? [sentenceOf(finding), finding.source] : [finding.reason])].join('\0'),
  );

/** Notes the findings that stand now, and gives a test for those that did not stand at the conversation's last event. */
function noteFindings({ cacheFolder, root }: Project, conversation: string, findings: (BrokenLine | Hazard)[]) {
  const path = cacheFolder && join(cacheFolder, `${digest(root + conversation).toString(36)}.told`);
  const told = (path && readSealedJson<number[]>(path)) || [];
  if (path && told.length + findings.length > 0) {
    writeSealedJson(path, findings.map(keyOf));
    sweep(cacheFolder);
  }
  // Two equal lines in one file are two findings.
  return (finding: BrokenLine | Hazard) => {
    const at = told.indexOf(keyOf(finding));
    if (at !== -1) told.splice(at, 1);
    return at === -1;
  };
}

/** Empty when there is nothing to say. */
export async function feedbackFor(
  { kind, conversation }: AgentEvent,
  project: Project,
  pathOf: (file: string) => string,
): Promise<string> {
  const changeSet = changeSetOf(project, { kind: 'uncommitted' });
  const { broken, hazards } =
    changeSet.changes.length === 0
      ? { broken: [], hazards: [] }
      : await analyse(project, { kind: 'given', changeSet }, 'with tests', (analysis) => findingsIn(analysis, 'warn'));
  const isNew = noteFindings(project, conversation, [...broken, ...hazards]);
  const places = broken.filter(kind === 'stop' ? isCertain : isNew);
  const risks = kind === 'stop' ? [] : hazards.filter(isNew);

  const number = count(places.length, kind === 'stop' ? 'place' : 'new place');
  const lines = [
    ...(places.length > 0
      ? [`kaskd: the uncommitted work ${places.some(isCertain) ? 'breaks' : 'may break'} ${number}.`]
      : []),
    ...brokenLines(places, MAX_PLACES[kind], pathOf),
    ...(kind === 'stop' && places.length > 0
      ? ['Mend them before you finish, or tell the user why they should stay.']
      : []),
    ...capped(
      risks.map(
        ({ file, line, reason, remedy }) => `kaskd: risky to deploy: ${pathOf(file)}:${line} ${reason} ${remedy}`,
      ),
      2,
      (rest) => `and ${count(rest, 'more hazard')}`,
    ),
  ];
  return lines.map(printable).join('\n');
}
