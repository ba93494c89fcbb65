// The findings as SARIF 2.1.0, for code scanning.
import {
  ALL_IDS,
  CHECK_IDS,
  HAZARD_IDS,
  isCertain,
  type BrokenLine,
  type CheckId,
  type Hazard,
  type HazardId,
} from '../graph/findings.js';
import type { Verdict } from '../impact/verdict.js';
import { dismissedLines, sentenceOf } from './broken.js';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

/** In a message, brackets would make a link and braces a placeholder. */
const message = (text: string) => ({ text: text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&') });

const ruleOf = (id: CheckId) => ({
  id,
  shortDescription: message(`Broken code (${id})`),
  fullDescription: message(`kaskd's "${id}" check found code that does not work.`),
  help: message(`If the code does work, add the comment "kaskd:ignore ${id} REASON" on its line or the one above.`),
});

const hazardRuleOf = (id: HazardId) => ({
  id,
  shortDescription: message(`Deployment hazard (${id})`),
  fullDescription: message(`kaskd's "${id}" check found a change that fails while it is being deployed.`),
  help: message(`If the change is safe, add the comment "kaskd:ignore ${id} REASON" on its line or the one above.`),
});

type Findings = Pick<Verdict, 'broken' | 'dismissed' | 'unanalyzed' | 'notes'> & Partial<Pick<Verdict, 'hazards'>>;

/** `prefix` is the project's folder in its repository, since code scanning takes paths from the top. */
export function renderSarif({ broken, hazards = [], dismissed, unanalyzed, notes }: Findings, prefix = ''): string {
  const artifact = (file: string) => ({
    uri: (prefix + file).split('/').map(encodeURIComponent).join('/'),
    uriBaseId: '%SRCROOT%',
  });
  const resultOf = (finding: BrokenLine) => ({
    ruleId: finding.check,
    ruleIndex: CHECK_IDS.indexOf(finding.check),
    level: isCertain(finding) ? 'error' : 'warning',
    message: message(sentenceOf(finding)),
    locations: [
      {
        physicalLocation: {
          artifactLocation: artifact(finding.file),
          region: { startLine: finding.line, snippet: { text: finding.source } },
        },
      },
    ],
    properties: { certainty: finding.certainty, cause: prefix + finding.cause },
  });
  const hazardOf = ({ file, line, check, reason, remedy }: Hazard) => ({
    ruleId: check,
    ruleIndex: ALL_IDS.indexOf(check),
    level: 'warning',
    message: message(`${reason} ${remedy}`),
    locations: [{ physicalLocation: { artifactLocation: artifact(file), region: { startLine: line } } }],
  });
  const toolExecutionNotifications = [
    ...unanalyzed.map(({ file, reason }) => ({
      level: 'warning',
      message: message(`Not analysed: ${reason}`),
      locations: [{ physicalLocation: { artifactLocation: artifact(file) } }],
    })),
    // These are not suppressed results, because a reader that ignores `suppressions` would raise an alert for each.
    ...[...dismissedLines(dismissed, Infinity), ...notes].map((note) => ({ level: 'note', message: message(note) })),
  ];
  const run = {
    tool: {
      driver: {
        name: 'kaskd',
        version: KASKD_VERSION,
        rules: [...CHECK_IDS.map(ruleOf), ...HAZARD_IDS.map(hazardRuleOf)],
      },
    },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    results: [...broken.map(resultOf), ...hazards.map(hazardOf)],
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
