// The picture or the table of a radius, and the controls that narrow it.
import { groupBy } from '../graph/collections.js';
import { count } from '../report/count.js';
import type { Group } from '../report/groups.js';
import { centreOn, go, type State } from './address.js';
import { button, byId, element, faint, fill, type Content } from './dom.js';
import { labelOf, linkTo, nameOf } from './links.js';
import { centreOf, idOf, matches, nodeAt, page, spokesOf, withoutTests, type Radius, type View } from './model.js';
import { drawRadar } from './radar.js';

const SHOWN_ROWS = 30;
const COLUMNS = ['Dependent', 'Depth', 'Pack', 'Through'];

export function subjectOf(radius: Radius): string {
  const [only, ...others] = centreOf(radius);
  return only !== undefined && others.length === 0 ? nodeAt(only).name : count(centreOf(radius).length, 'file');
}

function drawTable(ids: number[], radius: Radius): void {
  const rowOf = (id: number) => {
    const { depth, via } = radius.get(id)!;
    const cells: Content[] = [labelOf(nodeAt(id).file), [String(depth)], [nodeAt(id).pack], [linkTo(nodeAt(via).file)]];
    const row = element('tr', '', ...cells.map((cell) => element('td', '', ...cell)));
    // On a narrow screen a row is a card, whose cells need their column's name.
    COLUMNS.forEach((name, at) => row.children[at]?.setAttribute('data-column', name));
    return row;
  };
  const head = element('thead', '', element('tr', '', ...COLUMNS.map((name) => element('th', '', name))));
  const body = element('tbody', '');
  byId('table').replaceChildren(element('table', '', head, body), ...fill(body, ids, rowOf, SHOWN_ROWS));
}

function drawControls(
  { filter = '', pack = '', depth }: State,
  reached: number[],
  radius: Radius,
  showsTable: boolean,
): void {
  const packs = [...groupBy(reached, (id) => nodeAt(id).pack)].toSorted(([, a], [, b]) => b.length - a.length);
  const options = packs.map(([name, { length }]) => new Option(`${name} (${length})`, name, false, name === pack));
  byId('pack').replaceChildren(new Option('All', ''), ...options);
  const slider = byId<HTMLInputElement>('depth');
  slider.max = String(reached.reduce((deepest, id) => Math.max(deepest, radius.get(id)!.depth), 1));
  slider.value = depth ?? slider.max;
  byId('depth-value').textContent = slider.value;
  byId<HTMLInputElement>('filter').value = filter;
  byId('show-table').ariaPressed = String(showsTable);
  byId('show-picture').ariaPressed = String(!showsTable);
  for (const id of ['frame', 'hint', 'table']) byId(id).hidden = showsTable !== (id === 'table');
}

function remarksOn({ centre }: View, undrawn: number): Content {
  const { length: uncounted } = page.verdict?.uncounted ?? [];
  return [
    ...(centre === undefined ? [] : [`As "kaskd blast ${nameOf(centre)} --depth all" counts. `]),
    ...(centre === undefined && uncounted > 0
      ? [`Not counted, and listed above: ${count(uncounted, 'direct dependent')}. `]
      : []),
    ...(undrawn > 0 ? [`The count includes ${count(undrawn, 'test file')}, which only the table shows. `] : []),
    ...(centre !== undefined && page.radius ? [button('link', 'Back to the result', () => centreOn(''))] : []),
  ];
}

/** The groups whose labels are in the address, as far as they exist, and the nodes inside the last. */
function openGroups(labels: string[], all: number[], radius: Radius): { trail: string[]; shown: number[] } {
  const trail: string[] = [];
  let shown = all;
  for (const label of labels) {
    const group = spokesOf(shown, radius).find((each) => each.label === label && each.members.length > 1);
    if (!group) break;
    trail.push(label);
    shown = group.members;
  }
  return { trail, shown };
}

let drawnTable = '';

export function drawStage(state: State, view: View): void {
  const { radius, unit, centre } = view;
  // Labels at a readable size need more room than a phone has.
  const showsTable = state.view ? state.view === 'table' : matchMedia('(max-width: 700px)').matches;
  const reached = [...radius].flatMap(([id, { depth }]) => (depth > 0 ? id : []));
  const drawn = withoutTests(reached, radius);
  const passes = (id: number) =>
    radius.get(id)!.depth <= Number(state.depth ?? Infinity) &&
    (!state.pack || nodeAt(id).pack === state.pack) &&
    matches(id, state.filter ?? '');
  const { trail, shown } = openGroups(
    state.groups?.split('\n') ?? [],
    (showsTable ? reached : drawn).filter(passes),
    radius,
  );
  const openTo = (labels: string[]) => go({ groups: labels.join('\n'), file: '' });

  const amount = `${count(reached.length, unit)} affected`;
  byId('stage-title').textContent = centre === undefined ? amount : `${nameOf(centre)}: ${amount}`;
  byId('stage-remarks').replaceChildren(...remarksOn(view, showsTable ? 0 : reached.length - drawn.length));
  drawControls(state, reached, radius, showsTable);
  const steps = ['All', ...trail].flatMap((label, level): Content =>
    level === trail.length
      ? [element('b', '', label)]
      : [button('link', label, () => openTo(trail.slice(0, level))), ' › '],
  );
  byId('trail').replaceChildren(...steps, faint(` · ${shown.length} of ${reached.length} shown`));

  // Selecting a row must not fold the table again.
  const table = showsTable ? `${centre} ${shown}` : '';
  if (showsTable && table !== drawnTable) drawTable(shown, radius);
  drawnTable = table;
  if (showsTable) return;
  const onChoose = ({ label, members }: Group<number>) => {
    if (members.length === 1) go({ file: nodeAt(members[0]!).file });
    else if (members.some((id) => radius.get(id)!.depth > 0)) openTo([...trail, label]);
  };
  drawRadar({
    radius,
    spokes: spokesOf(shown, radius),
    subject: subjectOf(radius),
    selected: idOf(state.file),
    onChoose,
  });
  const frame = byId('frame');
  if (frame.scrollLeft === 0) frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
}
