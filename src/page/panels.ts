// The panel of the selected file, and the results of a search.
import { centreOn, go } from './address.js';
import { breakable, button, byId, element, faint, list, path, type Content } from './dom.js';
import { labelOf, linkTo, placeOf } from './links.js';
import { idOf, matches, nodeAt, page, viewOf, type View } from './model.js';

const { changed = [], uncounted = [], broken, brokenInTests } = page.verdict ?? {};
const brokenPlaces = [...(broken?.groups ?? []), ...(brokenInTests?.groups ?? [])].flatMap(([sentence, places]) =>
  places.map((place) => ({ ...place, sentence })),
);

const changeOf = (file: string) => changed.find((change) => change.file === file || change.from === file);
const symbolsOf = (file: string): Content =>
  changeOf(file)?.changed ? [element('p', 'faint', changeOf(file)!.changed)] : [];

function chainOf(file: string, view: View): Content {
  const steps = view.chainOf(file) ?? [];
  const start = steps[0]?.uses;
  if (start === undefined) return [];
  const items = steps.map(({ file: user = file, line, kind, source }) =>
    element(
      'li',
      '',
      ...(nodeAt(idOf(user)!).name === user ? [] : [linkTo(user), element('br', '')]),
      ...placeOf({ file: user, line, source }, `(${kind})`),
    ),
  );
  const first = element('li', '', linkTo(start), ...(view.centre === undefined ? symbolsOf(start) : []));
  return [element('h3', '', 'Why it is affected'), element('ol', 'chain', first, ...items)];
}

export function drawDetails(file: string | undefined, view: View): void {
  const id = idOf(file);
  byId('details').hidden = id === undefined;
  document.body.classList.toggle('has-details', id !== undefined);
  if (id === undefined || file === undefined) return;
  const { name, pack, description } = nodeAt(id);
  const places = brokenPlaces.filter((place) => place.file === file);
  const chain = chainOf(file, view);
  const isListed = chain.length + places.length > 0 || view.radius.has(id) || changeOf(file);
  byId('details').replaceChildren(
    button('close', 'Close', () => go({ file: '' })),
    element('h2', '', ...breakable(name)),
    ...(name === file ? [] : [path(file)]),
    element('p', 'faint', `Pack: ${pack}`),
    ...(description ? [element('p', '', description)] : []),
    ...symbolsOf(file),
    ...(isListed ? [] : [element('p', '', 'It is outside this radius.')]),
    element(
      'p',
      '',
      button('', 'Centre on this', () => centreOn(file)),
    ),
    ...(places.length > 0
      ? [
          element('h3', '', 'Broken here'),
          list('', places, (place) => [element('p', '', place.sentence), ...placeOf(place)]),
        ]
      : []),
    ...chain,
  );
}

/** What a file is to the command's result, the most telling first. */
const ROLES: [label: string, has: (file: string) => boolean][] = [
  ['broken', (file) => brokenPlaces.some((place) => place.file === file)],
  ['changed', (file) => changeOf(file) !== undefined],
  ['affected', (file) => !!page.radius && !!viewOf(undefined).radius.get(idOf(file)!)?.depth],
  ['not counted', (file) => uncounted.some((each) => each.file === file)],
];

export function drawFound(query: string): void {
  if (query.trim() === '') return byId('found').replaceChildren();
  const wanted = query.trim().toLowerCase();
  const found = page.graph.nodes.flatMap(({ file, name, role }, id) => {
    if (!matches(id, query)) return [];
    const rank = [...ROLES.map(([, has]) => has(file)), role !== 'test', true].indexOf(true);
    const isExact = name.toLowerCase() === wanted || file.toLowerCase() === wanted;
    return { file, rank: isExact ? -1 : rank, roles: ROLES.flatMap(([label, has]) => (has(file) ? label : [])) };
  });
  const scope = page.radius ? ' The page holds the files that are changed or named, and all that depends on them.' : '';
  byId('found').replaceChildren(
    element('h2', '', `Found ${found.length}`),
    ...(found.length === 0 ? [element('p', 'faint', `Nothing has that name.${scope}`)] : []),
    list(
      '',
      found.toSorted((a, b) => a.rank - b.rank),
      ({ file, roles }) => [...labelOf(file), faint(` ${roles.join(', ')}`)],
      10,
    ),
  );
}
