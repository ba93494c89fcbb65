import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { walk, walkDependents } from '../../src/graph/walk.ts';

const marks = (letters) => new Set(letters);
const seed = (file, letters) => ({ file, marks: marks(letters) });
const hit = (set) => ({ hit: true, onward: set });
const pass = (set) => ({ hit: false, passes: set });
const hitBy = (letters) => (set) => ({ hit: [...letters].every((letter) => set.has(letter)) });
const depths = ({ visits }) => Object.fromEntries(Array.from(visits.values(), ({ file, depth }) => [file, depth]));

/** `edges` is `{ file: { dependent: marks => step } }`. */
const rulesFor = (edges) => ({
  stepsFrom: (file, set) => Object.entries(edges[file] ?? {}).map(([to, step]) => ({ file: to, ...step(set) })),
  retrace: (file, set, to) => edges[file][to](set),
});

test('each hit is a level, passing marks on is none, and a cycle ends', () => {
  const rules = rulesFor({ a: { barrel: pass }, barrel: { b: hit }, b: { c: hit }, c: { a: hit } });
  const walked = walk([seed('a', 'x')], rules);
  expect(depths(walked)).toEqual({ a: 0, b: 1, c: 2 });
  expect(walked.visits.get('b')).toMatchObject({ via: 'a', origin: 'a', previous: { file: 'barrel' } });
  expect(depths(walk([seed('a', 'x')], { ...rules, maxDepth: 1 }))).toEqual({ a: 0, b: 1 });
});

test('marks that arrive in one round are followed together', () => {
  const rules = rulesFor({ a: { c: hit }, b: { c: hit }, c: { d: hitBy('xy') } });
  expect(depths(walk([seed('a', 'x'), seed('b', 'y')], rules))).toHaveProperty('d', 2);
});

test('a mark that is passed on keeps its level, though it was first sent to the next', () => {
  const rules = rulesFor({ a: { b: hit, barrel: pass }, barrel: { b: pass }, b: { c: hit } });
  expect(depths(walk([seed('a', 'x')], rules))).toHaveProperty('c', 1);
});

test('a mark on the whole file does not hide a later mark', () => {
  const rules = rulesFor({ a: { b: hit }, b: { c: hitBy('x') } });
  expect(depths(walk([seed('a', 'x'), seed('b', '*')], rules))).toHaveProperty('c', 2);
});

test('where two changes share barrels, each user is traced to the one that it takes', () => {
  const rules = rulesFor({
    a: { inner: pass },
    b: { inner: pass },
    inner: { outer: pass },
    outer: { ofA: hitBy('x'), ofB: hitBy('y') },
  });
  const { visits } = walk([seed('a', 'x'), seed('b', 'y')], rules);
  expect([visits.get('ofA').via, visits.get('ofB').via, visits.get('ofB').origin]).toEqual(['a', 'b', 'b']);
});

test('whole files are listed nearest first, along the allowed edges', () => {
  const users = { a: ['z', 'skipped', 'm'], z: ['b'], skipped: ['behind'] };
  const graph = { dependents: (file) => (users[file] ?? []).map((from) => ({ from, kind: 'import' })) };
  expect([...walkDependents(graph, ['a'], ({ from }) => from !== 'skipped').keys()]).toEqual(['a', 'm', 'z', 'b']);
});

const FILES = [...'abcdefg'];
const letters = fc.subarray([...'*xyz'], { minLength: 1 });
const edge = fc.record({
  from: fc.nat(FILES.length - 1),
  to: fc.nat(FILES.length - 1),
  needs: letters,
  gives: letters,
  how: fc.constantFrom('onward', 'passes'),
  looksAtFirstMark: fc.boolean(),
});
const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
const withShuffledCopy = (items) => items.chain((some) => fc.tuple(fc.constant(some), shuffled(some)));

/** These steps would show any order: some need several marks at once, and some look only at the first. */
function walkOver(edges, seeds, names, order) {
  const stepsFrom = (file, set) =>
    edges
      .filter(({ from }) => names[from] === file)
      .filter(({ needs, looksAtFirstMark }) =>
        looksAtFirstMark ? needs.includes([...set][0]) : needs.every((mark) => set.has(mark)),
      )
      .map(({ to, gives, how }) => ({ file: names[to], hit: how === 'onward', [how]: marks(order(gives)) }));
  const walked = walk(
    seeds.map(([id, some]) => seed(names[id], order(some))),
    { stepsFrom, maxDepth: 3 },
  );
  return names.map((file) => [walked.visits.get(file)?.depth, [...(walked.marks.get(file) ?? [])].toSorted()]);
}

test('no order of seeds, dependents or marks, and no naming of files, changes the result', () => {
  const edges = withShuffledCopy(fc.array(edge, { minLength: 12, maxLength: 25 }));
  const seeds = withShuffledCopy(fc.array(fc.tuple(fc.nat(FILES.length - 1), letters), { minLength: 2, maxLength: 4 }));
  const property = fc.property(edges, seeds, shuffled(FILES), ([some, reordered], [first, second], names) => {
    const expected = walkOver(some, first, FILES, (list) => list);
    expect(walkOver(reordered, second, names, (list) => list.toReversed())).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
