import { expect, test } from 'vitest';
import { differences } from '../../bench/support/differences.js';

const place = (certainty) => ({ file: 'a.rb', line: 3, symbol: 'Tax.rate', certainty });

test.each([
  ['equal documents', { count: 1, affected: [{ file: 'a' }] }, { count: 1, affected: [{ file: 'a' }] }, []],
  [
    'a wider radius',
    { count: 0, affected: [] },
    { count: 1, affected: [{ file: 'a' }] },
    [
      { topic: 'count', from: 0, to: 1 },
      { topic: 'affected files', added: ['a'], removed: [] },
    ],
  ],
  [
    'a broken place that is now certain',
    { broken: [place('likely')] },
    { broken: [place('certain')] },
    [{ topic: 'broken places', added: ['a.rb:3 Tax.rate (certain)'], removed: ['a.rb:3 Tax.rate (likely)'] }],
  ],
  [
    'a test that changes tier',
    { tests: [{ path: 't', tier: 'likely' }] },
    { tests: [{ path: 't', tier: 'possible' }] },
    [
      { topic: 'likely tests', added: [], removed: ['t'] },
      { topic: 'possible tests', added: ['t'], removed: [] },
    ],
  ],
  ['another note', { notes: [] }, { notes: ['new'] }, [{ topic: 'details', keys: ['notes'] }]],
  ['a failure of both builds', { error: 'no' }, { error: 'no' }, [{ topic: 'error', from: 'no', to: 'no' }]],
])('comparing two builds: %s', (_, old, now, expected) => {
  expect(differences(old, now)).toEqual(expected);
});
