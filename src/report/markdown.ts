// The verdict and the gate's decision as Markdown, for a pull-request comment or a job summary.
import type { GatePayload } from '../gate/payload.js';
import type { TestSelection } from '../impact/tests.js';
import type { Verdict } from '../impact/verdict.js';
import { brokenSummary } from './broken.js';
import { entrySummary } from './entry-points.js';
import { count, printable } from './escape.js';
import { indirectServices, scoreLine } from './gate.js';
import { hazardSummary } from './hazards.js';
import { capped, paragraphs, styleFor } from './style.js';
import { selectionRemarks } from './tests.js';
import { verdictSummary } from './verdict.js';

/** GitHub takes a comment of 65,536 characters. The rest is for what a caller adds. */
const MAX_BYTES = 60_000;
const MAX_ITEMS = 60;
const MAX_TEXT = 300;

/** Fixed lines, or a function that returns lines given the maximum length of a list. */
type Block = string[] | ((limit: number) => string[]);

/** The longest form that fits in a comment. */
function fitted(...blocks: Block[]): string {
  for (let limit = MAX_ITEMS; ; limit >>= 1) {
    const text = paragraphs(...blocks.map((block) => (Array.isArray(block) ? block : block(limit))));
    if (Buffer.byteLength(text) <= MAX_BYTES || limit === 0) return text;
  }
}

const clipped = (text: string) => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);

const entities = (text: string, special: RegExp) =>
  printable(text).replace(special, (character) => `&#${character.codePointAt(0)};`);

/**
 * The start of `@ada`, `#1`, `GH-1`, `:tada:` or a commit id. GitHub looks for these after it has decoded the entities,
 * so a zero-width space has to break them up.
 */
const REFERENCE = /@|#(?=\d)|\bGH-(?=\d)|:(?=[\w+-]+:)|\b(?=\d*[a-f])(?=[a-f]*\d)[\da-f](?=[\da-f]{6,39}\b)/gi;

/** Escapes text so that nothing in it becomes markup, a link, a mention or an emoji. */
const plain = (text: string) =>
  entities(clipped(text).replace(REFERENCE, '$&\u200b'), /[\\`*_{}[\]<>()#+!|~&$\u200b]|:(?=\/)|\.(?=\S)/g);

/** A name or a path. */
const code = (text: string) =>
  /^[\w./@#+-][\w./:@#+ -]*$/.test(text)
    ? `\`${clipped(text)}\``
    : `<code>${entities(clipped(text), /[^\p{L}\p{N} ]/gu)}</code>`;

const cut = (items: string[], limit: number) => capped(items, limit, (rest) => `and ${rest} more`);

const bullets = (items: string[]) => (limit: number) => cut(items, limit).map((item) => `- ${item}`);

const table =
  (header: string[], rows: (string | number)[][]): Block =>
  (limit) => {
    const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
    return rows.length > 0 ? cut(lines, limit + 2) : [];
  };

const folded =
  (summary: string, items: string[]) =>
  (limit: number): string[] =>
    items.length > 0 ? [`<details><summary>${summary}</summary>`, '', ...bullets(items)(limit), '', '</details>'] : [];

/** A finding's reason has names between backticks. */
const withNames = (text: string) =>
  clipped(text)
    .split(/`([^`]+)`/)
    .map((part, at) => (at % 2 === 1 ? code(part) : plain(part)))
    .join('');

function brokenBlocks({ broken }: Verdict): Block[] {
  const rows = broken.map(({ file, line, symbol, reason, source, check, certainty }) => [
    code(`${file}:${line}`),
    `${code(symbol)} ${withNames(reason)}`,
    source && code(source),
    check,
    certainty,
  ]);
  const header = ['Place', 'Fault', 'Source', 'Check', 'Certainty'];
  return rows.length > 0 ? [[`### kaskd: ${brokenSummary(broken)}`], table(header, rows)] : [];
}

function hazardBlocks({ hazards }: Verdict): Block[] {
  const rows = hazards.map(({ file, line, reason, remedy, check }) => [
    code(`${file}:${line}`),
    plain(reason),
    plain(remedy),
    check,
  ]);
  const header = ['Place', 'Hazard', 'The safe way', 'Check'];
  return rows.length > 0 ? [[`### kaskd: ${hazardSummary(hazards)}`], table(header, rows)] : [];
}

const SHOWN_CALL_SITES = 10;

/** A warning opens with the places to look at. For a change that passes they are folded away. */
function callSiteBlock({ callSites, action }: Verdict, limit: number): string[] {
  const items = callSites.map(
    ({ file, line, symbol, tested }) => `${code(`${file}:${line}`)} uses ${code(symbol)}${tested ? '' : ' (no test)'}`,
  );
  const title = `${count(items.length, 'call site')} that this change did not touch`;
  if (action === 'pass' || items.length === 0) return folded(title, items)(limit);
  return [`${title}:`, '', ...bullets(items)(Math.min(limit, SHOWN_CALL_SITES))];
}

function verdictBlocks(verdict: Verdict): Block[] {
  const { appWide, causes, affected, unit, uncounted, entryPoints, owners, unanalyzed, notes } = verdict;
  return [
    bullets(
      verdict.dismissed.map(
        ({ file, line, check, reason }) => `Set aside: ${code(`${file}:${line}`)} (${check}): ${plain(reason)}`,
      ),
    ),
    bullets(appWide.map(({ file, reason }) => `App-wide: ${code(file)} (${plain(reason)})`)),
    table(
      ['Changed', 'Symbol', 'Reaches', 'Taken for'],
      causes.map(({ name, symbol, kind, count: reach }) => [
        code(name),
        symbol ? code(symbol.name) : 'the whole file',
        reach,
        kind,
      ]),
    ),
    (limit) => callSiteBlock(verdict, limit),
    folded(
      `Entry points: ${entrySummary(entryPoints)}`,
      entryPoints.map(({ name, file }) => `${code(name)} in ${code(file)}`),
    ),
    // A name in a code span does not trigger a GitHub notification.
    (limit) =>
      owners.length > 0
        ? [
            `Owners: ${cut(
              owners.map((each) => `${code(each.owner)} (${each.count})`),
              limit,
            ).join(', ')}`,
          ]
        : [],
    folded(
      `${count(affected.length, unit)} affected`,
      affected.map(({ name, depth, via }) => `${code(name)}, depth ${depth}, through ${code(via)}`),
    ),
    folded(
      `${count(uncounted.length, 'direct dependent')} not counted`,
      uncounted.map(({ name }) => code(name)),
    ),
    folded(
      `${count(unanalyzed.length, 'file')} not analysed`,
      unanalyzed.map(({ file, reason }) => `${code(file)}: ${plain(reason)}`),
    ),
    notes.map(plain),
  ];
}

const summaryOf = (verdict: Verdict) =>
  verdictSummary(
    { ...verdict, override: verdict.override && { ...verdict.override, reason: plain(verdict.override.reason) } },
    styleFor(false),
  );

const checkBlocks = (verdict: Verdict): Block[] => [
  ...brokenBlocks(verdict),
  ...hazardBlocks(verdict),
  [`### kaskd: ${summaryOf(verdict)}`],
  ...verdictBlocks(verdict),
];

export const verdictMarkdown = (verdict: Verdict): string => fitted(...checkBlocks(verdict));

function testBlocks(selection: TestSelection): Block[] {
  const tiers = ['likely', 'possible'].map((tier) => {
    const paths = selection.tests.filter((test) => test.tier === tier).map(({ path }) => code(path));
    return folded(count(paths.length, `${tier} test`), paths);
  });
  return [...tiers, bullets(selectionRemarks(selection).map(plain))];
}

/** What a comment is about. `folder` is empty for a project at the top of its repository. */
export interface Subject {
  commit: string;
  folder: string;
}

const subjectOf = ({ commit, folder }: Subject) => `${folder && `${code(folder)} at `}${code(commit.slice(0, 12))}`;

export const pullRequestMarkdown = (verdict: Verdict, tests: TestSelection, subject: Subject): string =>
  fitted(...checkBlocks(verdict), ...testBlocks(tests), [`<sub>For ${subjectOf(subject)}</sub>`]);

/** Replaces an earlier comment once there is nothing left to report. */
export const quietMarkdown = (subject: Subject): string => `kaskd has nothing to report for ${subjectOf(subject)}.\n`;

export function gateMarkdown(gate: GatePayload): string {
  const { decision, target_env, matches, unowned_files, missing_edges } = gate;
  const indirect = indirectServices(gate);
  return fitted(
    ...brokenBlocks(gate.code),
    ...hazardBlocks(gate.code),
    [`### kaskd: ${decision} for ${code(target_env)}, ${scoreLine(gate)}`],
    bullets([...gate.deny_reasons, ...gate.notices].map(plain)),
    table(
      ['Changed service', 'Tier', 'Weight', 'Files'],
      matches.map(({ service, tier, weight, files }) => [
        code(service),
        plain(String(tier ?? '')),
        weight,
        files.length,
      ]),
    ),
    (limit) =>
      indirect.length > 0 ? [`Also impacted (+${indirect.length}): ${cut(indirect.map(code), limit).join(', ')}`] : [],
    folded(`${count(unowned_files.length, 'changed file')} that no rule owns`, unowned_files.map(code)),
    folded(
      `${count(missing_edges.length, 'edge')} that the map lacks`,
      missing_edges.map(
        ({ from, to, example }) =>
          `${code(from)} depends on ${code(to)}: ${code(example.from)} uses ${code(example.to)}`,
      ),
    ),
    [`**Code:** ${summaryOf(gate.code)}`],
    ...verdictBlocks(gate.code),
  );
}
