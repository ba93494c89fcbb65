// The report's state, and the controls that change it.
import { groupBy } from '../graph/collections.js';
import type { Group } from '../report/groups.js';
import { button, byId, element } from './dom.js';
import { centreOf, firstRadius, matches, nodeAt, picture, radiusAround, spokesOf } from './model.js';
import {
  drawBroken,
  drawEntryPoints,
  drawOwners,
  drawTable,
  drawTests,
  nodePanel,
  overviewPanel,
  type Actions,
} from './panels.js';
import { drawRadar, resetZoom } from './radar.js';

const search = byId<HTMLInputElement>('search');
const pack = byId<HTMLSelectElement>('pack');
const depth = byId<HTMLInputElement>('depth');

/** The radii that were visited, as in a browser's history. */
const visits = [firstRadius()];
let visit = 0;
const currentRadius = () => visits[visit]!;
/** The groups that were opened, outermost first. */
let trail: Group<number>[] = [];
let selected: number | undefined;
let showsTable = false;

const actions: Actions = {
  select(id) {
    selected = id;
    if (showsTable) drawDetails();
    else draw();
  },
  centreOn(id) {
    visits.splice(visit + 1, Infinity, radiusAround(id));
    goTo(visit + 1);
  },
};

function subject(): string {
  const centre = centreOf(currentRadius());
  return centre.length === 1 ? nodeAt(centre[0]!).name : `${centre.length} files`;
}

function setTrail(groups: Group<number>[]): void {
  trail = groups;
  resetZoom();
  draw();
}

function drawDetails(): void {
  const radius = currentRadius();
  const elsewhere = search.value.trim()
    ? [...picture.nodes.keys()].filter((id) => !radius.has(id) && matches(id, search.value))
    : [];
  const panel =
    selected === undefined
      ? overviewPanel(radius, visit === 0, elsewhere, actions)
      : nodePanel(selected, radius, actions);
  byId('details').replaceChildren(...panel);
}

function drawTrail(shown: number, total: number): void {
  const steps = ['All', ...trail.map(({ label }) => label)].flatMap((label, level): (Node | string)[] =>
    level === trail.length
      ? [element('b', '', label)]
      : [button('link', label, () => setTrail(trail.slice(0, level))), ' › '],
  );
  const amount =
    total === 0 ? 'nothing is reached' : shown === total ? `${total} reached` : `${shown} of ${total} reached`;
  byId('trail').replaceChildren(...steps, element('span', 'faint', ` · ${amount}`));
}

function draw(): void {
  const radius = currentRadius();
  const reached = [...radius].filter(([, placed]) => placed.depth > 0).map(([id]) => id);
  const passes = (id: number) =>
    radius.get(id)!.depth <= depth.valueAsNumber &&
    ['', nodeAt(id).pack].includes(pack.value) &&
    matches(id, search.value);
  const shown = (trail.at(-1)?.members ?? reached).filter(passes);
  const focused = document.activeElement?.closest('.spoke')?.getAttribute('aria-label');

  byId('depth-value').textContent = depth.value;
  byId('show-table').ariaPressed = String(showsTable);
  byId('show-picture').ariaPressed = String(!showsTable);
  for (const id of ['radar', 'hint', 'table']) byId(id).toggleAttribute('hidden', showsTable !== (id === 'table'));
  drawTrail(shown.length, reached.length);
  drawDetails();
  if (showsTable) return drawTable(shown, radius, actions);

  const onChoose = (spoke: Group<number>) => {
    if (spoke.members.length === 1) actions.select(spoke.members[0]);
    else if (spoke.members.some((id) => radius.get(id)!.depth > 0)) setTrail([...trail, spoke]);
    else actions.select(undefined);
  };
  drawRadar({ radius, spokes: spokesOf(shown, radius), subject: subject(), selected, onChoose });
  if (focused) (spokes().find((spoke) => spoke.getAttribute('aria-label') === focused) ?? spokes()[1])?.focus();
}

const spokes = () => [...document.querySelectorAll<SVGElement>('.spoke')];

function goTo(position: number): void {
  visit = position;
  const placed = [...currentRadius()].filter(([, each]) => each.depth > 0);
  const packs = [...groupBy(placed, ([id]) => nodeAt(id).pack)].toSorted(([, a], [, b]) => b.length - a.length);
  pack.replaceChildren(
    new Option('All', ''),
    ...packs.map(([name, { length }]) => new Option(`${name} (${length})`, name)),
  );
  depth.max = String(placed.reduce((deepest, [, each]) => Math.max(deepest, each.depth), 1));
  depth.value = depth.max;
  search.value = '';
  selected = undefined;
  byId<HTMLButtonElement>('back').disabled = visit === 0;
  byId<HTMLButtonElement>('forward').disabled = visit === visits.length - 1;
  byId('subject').textContent = subject();
  byId('verdict').hidden = visit > 0;
  document.title = `kaskd: ${subject()}`;
  setTrail([]);
}

function setTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  byId('theme').textContent = isDark ? 'Light' : 'Dark';
}

function onKey(event: KeyboardEvent): void {
  const move = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  const position = spokes().indexOf(document.activeElement as SVGElement);
  if (event.key === '/' && document.activeElement !== search) search.focus();
  else if (event.key === 'Escape' && document.activeElement !== search) {
    if (selected === undefined) setTrail(trail.slice(0, -1));
    else actions.select(undefined);
  } else if (move && position !== -1 && !event.altKey)
    spokes()
      .at((position + move) % spokes().length)!
      .focus();
  else return;
  event.preventDefault();
}

const CLICKS: Record<string, () => void> = {
  back: () => goTo(visit - 1),
  forward: () => goTo(visit + 1),
  theme: () => setTheme(document.documentElement.dataset.theme !== 'dark'),
  'show-table': () => showTable(true),
  'show-picture': () => showTable(false),
};

function showTable(shows: boolean): void {
  showsTable = shows;
  draw();
}

for (const [id, onClick] of Object.entries(CLICKS)) byId(id).addEventListener('click', onClick);
depth.addEventListener('input', draw);
for (const filter of [search, pack]) {
  filter.addEventListener('input', () => {
    selected = undefined;
    setTrail([]);
  });
}
document.addEventListener('keydown', onKey);

Object.assign(byId('verdict'), { textContent: picture.summary, className: picture.severity ?? '' });
setTheme(matchMedia('(prefers-color-scheme: dark)').matches);
drawBroken();
drawEntryPoints();
drawOwners();
drawTests();
goTo(0);
