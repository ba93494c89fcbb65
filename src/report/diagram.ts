// Mermaid and DOT. An arrow points the way a change travels: from a file to one that depends on it.
import { groupBy } from '../graph/collections.js';
import type { Picture } from '../impact/picture.js';
import { printable } from './escape.js';
import { groupsOf } from './groups.js';

/** GitHub renders at most 500 edges and 50,000 characters, and a reader takes in fewer. */
const MAX_NODES = 100;
const MAX_EDGES = 400;
const MAX_GROUPS = 40;
const MAX_LABEL = 70;

interface Box {
  label: string;
  isChanged: boolean;
  nodes: number[];
}

interface Diagram {
  boxes: Box[];
  arrows: { from: number; to: number; weight: number }[];
}

function diagramOf({ nodes, edges = [], radius }: Picture): Diagram {
  const shown = radius ? radius.map(([node]) => node) : [...nodes.keys()];
  const changed = new Set(radius?.flatMap(([node, depth]) => (depth === 0 ? node : [])));
  const links = radius
    ? radius.map(([node, , via]) => [via, node] as const)
    : edges.map(([from, to]) => [to, from] as const);
  const folds = shown.length > MAX_NODES || links.length > MAX_EDGES;

  function boxesFor(some: number[], isChanged: boolean): Box[] {
    const single = (node: number): Box => ({ label: nodes[node]!.name, isChanged, nodes: [node] });
    if (!folds || (isChanged && some.length <= MAX_GROUPS / 4)) return some.map(single);
    return groupsOf(some, (node) => nodes[node]!, MAX_GROUPS).map(({ label, members }) =>
      members.length === 1 ? single(members[0]!) : { label: `${label} (${members.length})`, isChanged, nodes: members },
    );
  }
  const boxes = [
    ...boxesFor([...changed], true),
    ...boxesFor(
      shown.filter((node) => !changed.has(node)),
      false,
    ),
  ];
  const boxOf = new Map(boxes.flatMap((box, position) => box.nodes.map((node) => [node, position])));
  const pairs = links
    .map(([from, to]) => ({ from: boxOf.get(from)!, to: boxOf.get(to)! }))
    .filter(({ from, to }) => from !== to);
  const arrows = Array.from(groupBy(pairs, ({ from, to }) => `${from} ${to}`).values(), (same) => ({
    ...same[0]!,
    weight: same.length,
  }));
  return { boxes, arrows: arrows.toSorted((a, b) => b.weight - a.weight).slice(0, MAX_EDGES) };
}

const shortened = (label: string) => printable(label.length > MAX_LABEL ? `…${label.slice(-MAX_LABEL)}` : label);
const FILL = '#ffe0b2';

export function renderMermaid(picture: Picture): string {
  const { boxes, arrows } = diagramOf(picture);
  const quoted = (label: string) =>
    shortened(label).replace(/[^\p{L}\p{N} _./()-]/gu, (character) =>
      character === ':' ? character : `#${character.codePointAt(0)};`,
    );
  const lines = [
    ...boxes.map(({ label, isChanged }, id) => `n${id}["${quoted(label)}"]${isChanged ? ':::changed' : ''}`),
    ...arrows.map(({ from, to, weight }) => `n${from} -->${weight > 1 ? `|${weight}|` : ''} n${to}`),
    `classDef changed fill:${FILL},stroke:#e65100,color:#000`,
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export function renderDot(picture: Picture): string {
  const { boxes, arrows } = diagramOf(picture);
  const quoted = (label: string) => shortened(label).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  const lines = [
    'rankdir=LR',
    'node [shape=box, fontname=Helvetica]',
    ...boxes.map(
      ({ label, isChanged }, id) =>
        `n${id} [label="${quoted(label)}"${isChanged ? `, style=filled, fillcolor="${FILL}"` : ''}]`,
    ),
    ...arrows.map(({ from, to, weight }) => `n${from} -> n${to}${weight > 1 ? ` [label=${weight}]` : ''}`),
  ];
  return `digraph kaskd {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}
