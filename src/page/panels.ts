// The table, and the panel beside the picture.
import type { AffectedTest } from '../impact/tests.js';
import { button, byId, element, list, path } from './dom.js';
import { centreOf, chainTo, edgeBetween, mostUsed, nodeAt, picture, type Radius } from './model.js';

export interface Actions {
  select(id: number | undefined): void;
  centreOn(id: number): void;
}

const MAX_LISTED = 30;
/** A longer list starts folded, so that the sections below it stay in view. */
const MAX_UNFOLDED = 6;

const linkTo = (id: number, { select }: Actions) => button('link', nodeAt(id).name, () => select(id));
const fileOf = (id: number) => (nodeAt(id).name === nodeAt(id).file ? [] : [path(nodeAt(id).file)]);

function folded(summary: string, items: (Node | string)[][], isOpen: boolean): HTMLElement {
  const details = element('details', '', element('summary', '', summary), list('', items));
  details.open = isOpen;
  return details;
}

export function drawTable(ids: number[], radius: Radius, actions: Actions): void {
  const row = (tag: 'th' | 'td', cells: (Node | string)[][]) =>
    element('tr', '', ...cells.map((cell) => element(tag, '', ...cell)));
  const rows = ids.map((id) => {
    const { depth, via } = radius.get(id)!;
    return row('td', [[linkTo(id, actions), ...fileOf(id)], [String(depth)], [nodeAt(id).pack], [nodeAt(via).name]]);
  });
  const head = element('thead', '', row('th', [['Dependent'], ['Depth'], ['Pack'], ['Through']]));
  byId('table').replaceChildren(element('table', '', head, element('tbody', '', ...rows)));
}

function symbolsOf(id: number): HTMLElement[] {
  const symbols = picture.symbols[id];
  return symbols ? [path(`changed: ${symbols.join(', ') || 'formatting or comments only'}`)] : [];
}

export function nodePanel(id: number, radius: Radius, actions: Actions): Node[] {
  const { name, pack, description } = nodeAt(id);
  const chain = chainTo(id, radius);
  const steps = chain.map((step, position) => {
    if (position === 0) return [linkTo(step, actions), ...symbolsOf(step)];
    const edge = edgeBetween(step, chain[position - 1]!);
    const place = edge
      ? `${nodeAt(step).file}:${edge[2]} (${edge[3]})`
      : `${nodeAt(step).file} (by a method's name, or through a barrel or a parent)`;
    return [linkTo(step, actions), path(place)];
  });
  return [
    element('h2', '', name),
    ...fileOf(id),
    element('p', 'faint', `Pack: ${pack}`),
    ...(description ? [element('p', '', description)] : []),
    element(
      'p',
      '',
      button('', 'Centre on this', () => actions.centreOn(id)),
    ),
    ...(chain.length > 1 ? [element('h3', '', 'Why it is affected'), list('chain', steps)] : symbolsOf(id)),
  ];
}

/** `elsewhere`: what the search finds outside the radius. */
export function overviewPanel(radius: Radius, isFirst: boolean, elsewhere: number[], actions: Actions): Node[] {
  const section = (title: string, items: (Node | string)[][]) =>
    items.length > 0 ? [element('h3', '', title), list('', items)] : [];
  const isChange = isFirst && picture.radius !== undefined;
  const centre = centreOf(radius).map((id) => [linkTo(id, actions), ...fileOf(id), ...(isChange ? symbolsOf(id) : [])]);
  const hot = picture.radius
    ? []
    : mostUsed(12).map(({ id, users }) => [button('link', nodeAt(id).name, () => actions.centreOn(id)), ` ${users}`]);
  return [
    element('h2', '', isChange ? 'The change' : 'At the centre'),
    centre.length > MAX_UNFOLDED ? folded(`${centre.length} files`, centre, false) : list('', centre),
    ...(isChange ? picture.remarks : ['The rings show all that depends on this file, at any depth.']).map((text) =>
      element('p', 'faint', text),
    ),
    ...section(
      'Found outside this radius',
      elsewhere.slice(0, MAX_LISTED).map((id) => [linkTo(id, actions)]),
    ),
    ...section('Most depended on', hot),
  ];
}

export function drawBroken(): void {
  if (!picture.broken) return;
  const { summary, groups } = picture.broken;
  const lists = groups.map(([sentence, places]) =>
    folded(
      `${sentence} · ${places.length}`,
      places.map(([place, source]) => [path(place), element('code', '', source)]),
      Math.max(groups.length, places.length) <= MAX_UNFOLDED,
    ),
  );
  byId('broken').replaceChildren(element('h2', '', summary), ...lists);
}

export function drawEntryPoints(): void {
  if (!picture.entryPoints?.length) return;
  const kinds = picture.entryPoints.map(([summary, entries]) =>
    folded(
      summary,
      entries.map(({ name, file }) => (name === file ? [name] : [name, path(file)])),
      entries.length <= MAX_UNFOLDED,
    ),
  );
  byId('entry-points').replaceChildren(element('h2', '', 'Entry points'), ...kinds);
}

export function drawOwners(): void {
  if (!picture.owners?.length) return;
  const owners = picture.owners.map(({ owner, count: files }) => [
    owner,
    element('span', 'faint', ` ${files} file${files === 1 ? '' : 's'}`),
  ]);
  const shown = owners.length > MAX_UNFOLDED ? folded(`${owners.length} owners`, owners, false) : list('', owners);
  byId('owners').replaceChildren(element('h2', '', 'Owners'), shown);
}

export function drawTests(): void {
  if (!picture.tests) return;
  const { tests, runAll, untested } = picture.tests;
  const tier = (name: AffectedTest['tier']) => {
    const paths = tests.filter((test) => test.tier === name).map((test) => [path(test.path)]);
    const isOpen = name === 'likely' && paths.length <= MAX_LISTED;
    return paths.length > 0 ? [folded(`${paths.length} ${name}`, paths, isOpen)] : [];
  };
  const remark = (text: string, files: string[]) =>
    files.length > 0 ? [element('p', 'faint', `${text} ${files.join(', ')}`)] : [];
  byId('tests').replaceChildren(
    element('h2', '', tests.length > 0 ? 'Affected tests' : 'No affected tests'),
    ...tier('likely'),
    ...tier('possible'),
    ...remark('The whole suite, because of', runAll),
    ...remark('No test reaches', untested.slice(0, MAX_LISTED)),
  );
}
