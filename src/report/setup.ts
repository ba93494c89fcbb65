// The one screen that `init` ends with.
import { isCertain } from '../graph/findings.js';
import type { Audit } from '../impact/audit.js';
import type { Thresholds } from '../impact/severity.js';
import { findingLines } from './broken.js';
import { count, printable } from './escape.js';
import { nextSteps, paragraphs, type Style } from './style.js';

/** What `init` did and found. Paths start at the top of the work tree, except for those in `audit`. */
export interface Setup {
  manager: string;
  folder: string;
  root: string;
  changes: { file: string; action: string }[];
  config: string;
  thresholds: Thresholds;
  thresholdsFrom: 'history' | 'config' | 'defaults';
  blocksBrokenPush: boolean;
  /** The shares of the replayed commits, from 0 to 1, that the count would have blocked and warned about, and that break code. */
  history: { commits: number; blocked: number; warned: number; broken: number } | null;
  audit: Audit;
  toCommit: string[];
  notes: string[];
}

const ORIGINS = { history: 'fitted to the history', config: 'kept from the config', defaults: 'the defaults' };
const FINDING_LINES = 7;

const percent = (share: number) => (share > 0 && share < 0.01 ? 'under 1%' : `${Math.round(100 * share)}%`);

function pastCommits({ commits, blocked, warned, broken }: NonNullable<Setup['history']>): string {
  const last = `the last ${count(commits, 'commit')}`;
  return `by their reach, ${percent(blocked)} of ${last} would have been stopped, ${percent(warned)} warned; ${percent(broken)} certainly broke code`;
}

function auditLine({ broken, files, unanalyzed }: Audit): string {
  const certain = broken.filter(isCertain).length;
  const found =
    broken.length > 0 ? `${certain} certain and ${broken.length - certain} likely breaks` : 'nothing broken';
  const unread = unanalyzed.length > 0 ? `; ${unanalyzed.length} more not analysed` : '';
  const checked = `${found} in ${count(files - unanalyzed.length, 'file')}${unread}`;
  if (files === 0) return 'no Ruby, JS or TS file to check yet';
  return certain > 0 ? `${checked}. Old breaks block nothing` : checked;
}

export function renderSetup(setup: Setup, steps: [label: string, command: string][], style: Style): string {
  const { changes, thresholds, history, audit } = setup;
  const { medium, high, critical } = thresholds;
  const rows = {
    Hooks: printable(setup.folder + (setup.root === '.' ? '' : `, for ${setup.root}`)),
    Config: printable(setup.config + (setup.blocksBrokenPush ? ': a push that certainly breaks code is blocked' : '')),
    Thresholds: `medium ${medium}, high ${high}, critical ${critical} (${ORIGINS[setup.thresholdsFrom]})`,
    ...(history && { History: pastCommits(history) }),
    Audit: auditLine(audit),
  };
  const certain = audit.broken.filter(isCertain);
  return paragraphs(
    [`${style.bold('kaskd')}  ${changes.length > 0 ? 'set up' : 'already set up'}`],
    Object.entries(rows).map(([label, text]) => `  ${label.padEnd(10)}  ${text}`),
    findingLines(certain, { style, room: FINDING_LINES }),
    setup.notes.map((note) => `  ${printable(note)}`),
    steps.length > 0 ? nextSteps(steps, style) : [],
  );
}
