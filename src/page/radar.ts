// The picture: the change at the centre, a ring for each depth, and a spoke for each dependent or group of them.
import { scaleLinear, scaleOrdinal, scaleSqrt } from 'd3-scale';
import { select } from 'd3-selection';
import { curveBundle, line } from 'd3-shape';
import { groupBy } from '../graph/collections.js';
import type { Group } from '../report/groups.js';
import { centreOf, chainTo, nodeAt, type Radius } from './model.js';

export interface RadarView {
  radius: Radius;
  spokes: Group<number>[];
  subject: string;
  selected: number | undefined;
  /** The centre counts as a spoke. */
  onChoose(spoke: Group<number>): void;
}

type Point = [x: number, y: number];

const RIM = 290;
const LABEL_ROOM = 270;
const MAX_LABEL = 34;
const CENTRE: Point = [0, 0];

const hueOf = scaleOrdinal<string, number>([212, 24, 150, 280, 342, 186, 42, 246, 100, 312]);
const curve = line().curve(curveBundle.beta(0.9));

const svg = select<SVGSVGElement, unknown>('#radar').attr(
  'viewBox',
  [-RIM - LABEL_ROOM, -RIM - 30, 2 * (RIM + LABEL_ROOM), 2 * RIM + 60].join(' '),
);
const canvas = svg.append('g');

/** Spokes go down the right side and up the left, at even heights, so that level labels never meet. */
function directionOf(position: number, total: number): Point {
  const onRight = Math.ceil(total / 2);
  const [side, place, places] = position < onRight ? [1, position, onRight] : [-1, position - onRight, total - onRight];
  const y = side * 0.98 * ((2 * place + 1) / places - 1);
  return [side * Math.sqrt(1 - y * y), y];
}

/** A long name loses its outer folders or namespaces first. */
function shortened(label: string): string {
  if (label.length <= MAX_LABEL) return label;
  const end = label.slice(1 - MAX_LABEL);
  return `…${/(\/|::).+/s.exec(end)?.[0] ?? end}`;
}

export function drawRadar({ radius, spokes, subject, selected, onChoose }: RadarView): void {
  const depthOf = (id: number) => radius.get(id)!.depth;
  const depths = [...new Set(spokes.flatMap(({ members }) => members.map(depthOf)))].toSorted((a, b) => a - b);
  const ringAt = scaleLinear(
    [depths[0] ?? 1, depths.at(-1) ?? 1],
    depths.length > 1 ? [RIM * 0.5, RIM - 16] : [RIM - 40, RIM - 40],
  );
  const placed = spokes.map((spoke, position) => {
    const [x, y] = directionOf(position, spokes.length);
    const dots = Array.from(groupBy(spoke.members, depthOf), ([depth, ids]) => ({
      ids,
      at: [x * ringAt(depth), y * ringAt(depth)] as Point,
    }));
    return { spoke, x, y, dots };
  });
  const dots = placed.flatMap((each) => each.dots);
  const pointOf = new Map(dots.flatMap(({ ids, at }) => ids.map((id) => [id, at])));
  // Close rings get smaller dots, which would otherwise cover each other's numbers.
  const ringGap = depths.length > 1 ? ringAt(2) - ringAt(1) : Infinity;
  const largest = Math.min(21, Math.max(11.5, ringGap * 0.55));
  const sizeOf = scaleSqrt([1, Math.max(30, ...dots.map(({ ids }) => ids.length))], [5.5, largest]);

  canvas.selectChildren().remove();
  for (const depth of depths) {
    canvas.append('circle').attr('class', 'ring').attr('r', ringAt(depth));
    canvas
      .append('text')
      .attr('class', 'ring-label')
      .attr('text-anchor', 'middle')
      .attr('y', 7 - ringAt(depth))
      .text(depth);
  }

  // If a node's `via` is not in view, its link starts at the nearest node of its chain that is.
  const lit = new Set(selected === undefined ? [] : chainTo(selected, radius));
  const sourceOf = (id: number) =>
    pointOf.get(
      chainTo(id, radius)
        .slice(0, -1)
        .findLast((step) => pointOf.has(step)) ?? -1,
    ) ?? CENTRE;
  const links = placed.flatMap(({ spoke, dots: own }) =>
    own.flatMap(({ ids, at }) =>
      Array.from(groupBy(ids, sourceOf), ([from, some]) => ({
        spoke,
        isLit: some.some((id) => lit.has(id)),
        width: Math.min(5, 0.6 + Math.log2(some.length) / 1.5),
        path: curve([from, [(from[0] + at[0]) * 0.42, (from[1] + at[1]) * 0.42], at]),
      })),
    ),
  );

  // Links between groups would be too dense to read, so only those into the hovered or focused group are drawn.
  const isFolded = spokes.some(({ members }) => members.length > 1);
  const layer = canvas.append('g');
  function drawLinks(pointed?: Group<number>): void {
    layer
      .selectAll('path')
      .data(links.filter(({ spoke, isLit }) => !isFolded || isLit || spoke === pointed))
      .join('path')
      .attr('class', 'edge')
      .classed('lit', ({ isLit }) => isLit)
      .classed('pointed', ({ spoke }) => spoke === pointed)
      .attr('stroke-width', ({ width }) => width)
      .attr('d', ({ path }) => path);
  }
  drawLinks();

  function addSpoke(spoke: Group<number>, description: string) {
    const isSelected = spoke.members.length === 1 && spoke.members[0] === selected;
    const group = canvas
      .append('g')
      .attr('class', 'spoke')
      .classed('selected', isSelected)
      .attr('role', 'button')
      .attr('tabindex', 0)
      .attr('aria-label', description);
    group.append('title').text(description);
    return group
      .on('pointerenter focus', () => drawLinks(spoke))
      .on('pointerleave blur', () => drawLinks())
      .on('click', () => onChoose(spoke))
      .on('keydown', (event: KeyboardEvent) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        onChoose(spoke);
      });
  }

  const centre = addSpoke({ label: subject, members: centreOf(radius) }, subject).classed('centre', true);
  centre.append('circle').attr('r', 12);
  centre.append('text').attr('class', 'label').attr('text-anchor', 'middle').attr('y', 28).text(shortened(subject));

  for (const { spoke, x, y, dots: own } of placed) {
    const { label, members } = spoke;
    const [first] = members as [number];
    const isGroup = members.length > 1;
    const group = addSpoke(
      spoke,
      isGroup ? `${label}, a group of ${members.length}` : `${label}, depth ${depthOf(first)}`,
    );
    group.style('--hue', hueOf(isGroup ? label : nodeAt(first).pack));
    const inner = ringAt(Math.min(...members.map(depthOf)));
    group
      .append('line')
      .attr('x1', x * inner)
      .attr('y1', y * inner)
      .attr('x2', x * (RIM + 6))
      .attr('y2', y * (RIM + 6));
    for (const {
      ids,
      at: [cx, cy],
    } of own) {
      const size = sizeOf(ids.length);
      group.append('circle').attr('cx', cx).attr('cy', cy).attr('r', size);
      if (size >= 9)
        group
          .append('text')
          .attr('class', 'size')
          .attr('text-anchor', 'middle')
          .attr('x', cx)
          .attr('y', cy)
          .text(ids.length);
    }
    const text = group
      .append('text')
      .attr('class', 'label')
      .attr('text-anchor', x > 0 ? 'start' : 'end')
      .attr('x', x * (RIM + 6) + Math.sign(x) * 8)
      .attr('y', y * (RIM + 6))
      .text(shortened(label));
    if (isGroup) text.append('tspan').attr('class', 'amount').attr('dx', 6).text(members.length);
  }
}
