// The sections above the picture, in the order in which a reviewer asks: broken, risky to deploy, why wide, what to run.
import type { BrokenGroups, PageVerdict } from '../impact/picture.js';
import { count } from '../report/count.js';
import { centreOn } from './address.js';
import { button, byId, element, faint, folded, list, path, type Content } from './dom.js';
import { labelOf, linkTo, nameOf, placeOf } from './links.js';
import { mostUsed, page } from './model.js';

/** A longer list starts folded, so that the sections below it stay near. */
const MAX_UNFOLDED = 6;
const SHOWN_PLACES = 8;
const SHOWN_BRANCHES = 3;

const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const remarksOf = (lines: string[]) =>
  lines.length > 0 ? [list('remarks faint', lines, (line) => [line], SHOWN_PLACES)] : [];

function foldedList<T>(id: string, title: string, items: T[], draw: (item: T) => Content): HTMLElement[] {
  return items.length === 0
    ? []
    : [Object.assign(folded(title, list('', items, draw), items.length <= MAX_UNFOLDED), { id })];
}

const brokenList = (id: string, groups: BrokenGroups) =>
  Object.assign(
    list('groups', groups, ([message, places]) => [
      element('h3', '', message, ' ', faint(`[${places[0]?.check}]`)),
      list('', places, (place) => placeOf(place, place.certainty === 'likely' ? 'likely' : ''), SHOWN_PLACES),
    ]),
    { id },
  );

function brokenSection({ broken, brokenInTests }: PageVerdict): Content {
  const inTests = brokenInTests && [
    element(broken ? 'h3' : 'h2', 'apart', `${broken ? 'And' : 'This change breaks'} ${brokenInTests.summary}`),
    element(
      'p',
      'faint',
      'A push reports these too. "kaskd check" in a terminal reads only the tests that have changed.',
    ),
    brokenList('broken-tests', brokenInTests.groups),
  ];
  return [
    ...(broken ? [element('h2', '', sentence(broken.summary)), brokenList('broken-code', broken.groups)] : []),
    ...(inTests ?? []),
  ];
}

const hazardSection = ({ hazards }: PageVerdict): Content =>
  hazards
    ? [
        element('h2', '', hazards.summary),
        list('groups', hazards.places, (hazard) => [
          ...placeOf(hazard, `[${hazard.check}]`),
          element('p', '', hazard.reason),
          element('p', 'faint', hazard.remedy),
        ]),
      ]
    : [];

function reachSection({ causes, changed, callSites, uncounted, entryPoints, owners }: PageVerdict): Content {
  const causeList = list('groups', causes, (cause) => [
    element('p', '', ...labelOf(cause.file), ' ', element('b', 'whole', `reaches ${cause.count}`)),
    element('p', 'faint', cause.changed),
    list(
      'branches',
      cause.branches,
      ([file, behind]) => [linkTo(file), ...(behind > 0 ? [faint(` and ${behind} behind it`)] : [])],
      SHOWN_BRANCHES,
    ),
  ]);
  return [
    element('h2', '', page.severity === 'high' || page.severity === 'critical' ? 'Why it is wide' : 'What it reaches'),
    Object.assign(causeList, { id: 'causes' }),
    ...remarksOf(page.remarks),
    ...(changed.length === 0 ? [element('p', '', 'Nothing has changed.')] : []),
    ...foldedList('changed', count(changed.length, 'changed file'), changed, (change) => [
      ...labelOf(change.file),
      element('p', 'faint', [change.status, change.changed].filter(Boolean).join(' · ')),
    ]),
    ...foldedList(
      'call-sites',
      `${count(callSites.length, 'call site')} that the change did not touch`,
      callSites,
      (site) => placeOf(site, site.tested ? '' : 'no test'),
    ),
    ...foldedList(
      'uncounted',
      `${count(uncounted.length, 'direct dependent')}, not counted as services`,
      uncounted,
      ({ file }) => labelOf(file),
    ),
    ...entryPoints.flatMap(([summary, entries]) =>
      foldedList(`entry-${entries[0]?.kind}`, `Entry points: ${summary}`, entries, ({ name, file }) =>
        name === file ? [name] : [name, ' ', path(file)],
      ),
    ),
    ...foldedList('owners', count(owners.length, 'owner'), owners, ({ owner, count: files }) => [
      owner,
      faint(` ${count(files, 'file')}`),
    ]),
  ];
}

/** Where the browser refuses the clipboard, the text stays selected, ready for the copy key. */
function copyable([label, command]: [string, string]): HTMLElement {
  const code = element('code', '', command);
  const copy = button('', 'Copy', () => {
    getSelection()?.selectAllChildren(code);
    navigator.clipboard?.writeText(command).then(
      () => (copy.textContent = 'Copied'),
      () => {},
    );
  });
  copy.ariaLabel = `Copy the command: ${label}`;
  return element('div', 'command', faint(label), code, copy);
}

function testSection(): Content {
  if (!page.tests) return [];
  const { tests, commands, remarks } = page.tests;
  const tiers = (['likely', 'possible'] as const).flatMap((tier) => {
    const some = tests.filter((test) => test.tier === tier);
    return foldedList(tier, `${some.length} ${tier}`, some, (test) => [path(test.path)]);
  });
  return [
    element('h2', '', tests.length > 0 ? 'What to run' : 'No test is known to be affected'),
    ...commands.map(copyable),
    ...tiers,
    ...remarksOf(remarks),
  ];
}

const hotSection = (): Content => [
  element('h2', '', 'Most depended on'),
  list('', mostUsed(20), ({ file, importers }) => [
    button('link', nameOf(file), () => centreOn(file)),
    faint(` ${count(importers, 'direct user')}`),
  ]),
];

function drawHeader(): void {
  const { broken, brokenInTests, hazards } = page.verdict ?? {};
  const inTests = brokenInTests && `${broken ? 'and' : 'this change breaks'} ${brokenInTests.summary}`;
  const breaks = [broken?.summary, inTests].filter(Boolean).join(' ');
  // A count that is fine on its own is not shown in green beside a finding.
  const isCalm = page.severity === 'low' || page.severity === 'medium';
  const chips = [
    ['critical', breaks],
    ['high', hazards?.summary],
    [isCalm && (breaks || hazards) ? '' : page.severity, page.summary],
  ];
  byId('verdict').replaceChildren(
    ...chips.flatMap(([tone, text]) => (text ? element('span', `chip ${tone ?? ''}`, text) : [])),
  );
}

export function drawSections(): void {
  const { verdict } = page;
  const sections: [id: string, label: string, content: Content][] = [
    ['broken', 'Broken', verdict ? brokenSection(verdict) : []],
    ['hazards', 'Hazards', verdict ? hazardSection(verdict) : []],
    ['reach', verdict ? 'Reach' : 'Notes', verdict ? reachSection(verdict) : remarksOf(page.remarks)],
    ['tests', 'Tests', testSection()],
  ];
  for (const [id, , content] of sections) byId(id).replaceChildren(...content);
  if (!page.radius) byId('hot').replaceChildren(...hotSection());
  const jumpTo = (id: string, label: string) =>
    button('link', label, () => {
      byId(id).focus({ preventScroll: true });
      byId(id).scrollIntoView();
    });
  const jumps = sections.flatMap(([id, label, { length }]) => (length > 0 ? jumpTo(id, label) : []));
  byId('sections').replaceChildren(...jumps, jumpTo('stage', 'Picture'));
  drawHeader();
}
