import { expect, test } from 'vitest';
import { chainBetween } from '../../src/engine/why.ts';
import { reachOf } from '../../src/impact/reach.ts';
import { analysis } from '../support/in-memory.js';

/** `edges` are `'dependent kind file'`. A file's role is the start of its name: `service1`, `source2`, `test1`. */
function graphOf(...edges) {
  const nodeOf = (file) => ({ file, name: file, role: file.replace(/\d+$/, ''), language: 'ruby' });
  const all = edges.map((edge) => edge.split(' '));
  const dependents = (file) => all.flatMap(([from, kind, to]) => (to === file ? { from, kind } : []));
  return { node: nodeOf, nodeOf, dependents, unitOf: () => 'service', hasServices: () => true };
}

function reach(graph, changed, rules) {
  const changes = changed.map((file) => ({ file, status: 'modified' }));
  return reachOf(graph, changes, { maxDepth: { ruby: null }, broken: [], ...rules });
}

const summary = (visits) => visits.map(({ file, depth, via }) => `${file} at ${depth} via ${via}`);
const CHAIN = graphOf('service2 constant service1', 'service3 constant service2', 'service4 constant service3');

test('the radius ends at maxDepth', () => {
  const { affected } = reach(CHAIN, ['service1'], { maxDepth: { ruby: 2 } });
  expect(summary(affected)).toEqual(['service2 at 1 via service1', 'service3 at 2 via service2']);
});

test('changed files do not count, and neither does what lies behind an uncounted file', () => {
  expect(summary(reach(CHAIN, ['service1', 'service3']).affected)).toEqual([
    'service2 at 1 via service1',
    'service4 at 1 via service3',
  ]);
  expect(reach(CHAIN, ['service1'], { isUncounted: (file) => file === 'service2' }).affected).toEqual([]);
});

test('a direct user that is not a service is listed apart, and ends the walk', () => {
  const graph = graphOf('source1 constant service1', 'service2 constant source1', 'test1 constant service1');
  const { affected, uncounted } = reach(graph, ['service1']);
  expect([affected, summary(uncounted)]).toEqual([[], ['source1 at 1 via service1']]);
});

test('a subclass passes a change on at no cost in depth, and a guessed edge is not followed', () => {
  const graph = graphOf('source2 inherit source1', 'service1 constant source2', 'service2 guess source1');
  expect(summary(reach(graph, ['source1']).affected)).toEqual(['service1 at 1 via source1']);
});

test('a certain broken place counts, if its file is unchanged and of a kind that counts', () => {
  const at = (file, certainty = 'certain') => ({ file, certainty, cause: 'source1', symbol: 'Tax#rate' });
  const broken = ['service1', 'service1', 'service2', 'service3', 'source2', 'test1'].map((file) => at(file));
  const { affected, causes } = reach(graphOf(), ['source1', 'service2'], {
    broken: [...broken, at('service4', 'likely')],
    isUncounted: (file) => file === 'service3',
  });
  expect(summary(affected)).toEqual(['service1 at 1 via source1']);
  expect(causes(5)).toMatchObject([{ file: 'source1', count: 1 }]);
});

test('why follows the way that the count takes, though a shorter chain exists', () => {
  const files = {
    'tax.ts': 'export const rate = () => 1;\nexport const label = () => 2;',
    'bill.ts': "import { rate } from './tax';\nexport const total = () => rate();",
    'page.ts':
      "import { label } from './tax';\nimport { total } from './bill';\nexport const page = () => label() + total();",
  };
  const unchanged = analysis(files, {});
  const chain = (from) =>
    chainBetween({ ...unchanged, project: { ...unchanged.project, root: '/app' } }, from, 'page.ts');
  expect(chain('tax.ts#rate').map(({ file, line }) => `${file}:${line}`)).toEqual(['bill.ts:1', 'page.ts:2']);
  expect(chain('tax.ts').map(({ file, line }) => `${file}:${line}`)).toEqual(['page.ts:1']);
});
