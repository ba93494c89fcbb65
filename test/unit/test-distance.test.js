import { expect, test } from 'vitest';
import { distancesFrom } from '../../src/impact/test-distance.ts';

test('a file whose only dependents call it is one ordinary step from them', () => {
  const graph = { dependents: (file) => (file === 'model.rb' ? [{ from: 'service.rb', kind: 'call' }] : []) };
  const seeds = [['model.rb', { depth: 0, cost: 0, via: 'model.rb' }]];
  // The goal ends the search, so that a wrong cost fails the test and does not hang it.
  const distances = distancesFrom(
    graph,
    seeds,
    () => true,
    (file) => file === 'service.rb',
  );
  expect(distances.get('service.rb')).toEqual({ depth: 1, cost: 2, via: 'model.rb' });
});
