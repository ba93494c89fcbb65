import { describe, expect, test } from 'vitest';
import { invocationsInScript } from '../../src/runners/script.js';
import { commandsIn, expand, takeVariables, wordsOf } from '../../src/languages/shell.js';

describe('the commands in a script', () => {
  test.each([
    [`tsc && jest -t 'a b' > log 2>&1`, [['tsc'], ['jest', '-t', 'a b']]],
    ['a; b || c | d & e', [['a'], ['b'], ['c'], ['d'], ['e']]],
    ['TZ="a b" jest a\\ b ""', [['TZ=a b', 'jest', 'a b', '']]],
    ['if [ -d dist ]; then jest; fi', [['[', '-d', 'dist', ']'], ['jest']]],
    ['for f in $(ls); do mocha; done', [['mocha']]],
    ['(tsc; jest) # && mocha', [['tsc'], ['jest']]],
    ['mocha test/@(a|b).js test/{c,d}/*.js', [['mocha', 'test/@(a|b).js', 'test/{c,d}/*.js']]],
    ['jest "$(node -e "x()")"', [['jest', '$(node -e "x()")']]],
    ['jest \\\n  --ci', [['jest', '--ci']]],
    ['', []],
  ])('%j', (script, commands) => {
    expect(commandsIn(script)).toEqual(commands);
  });

  test('variables get their values later, except in single quotes', () => {
    const [words] = commandsIn(`jest $A "x\${A}y" \${B:-2} {$A,b} '$A' "\\$A"`);
    expect(words.map((word) => expand(word, { A: '1' }))).toEqual(['jest', '1', 'x1y', '2', '{1,b}', '$A', '$A']);
  });
});

test('a command from the config is split without shell syntax', () => {
  expect(wordsOf('bin\\test "a b" $A | c')).toEqual(['bin\\test', 'a b', '$A', '|', 'c']);
});

test('only leading assignments are variables', () => {
  expect(takeVariables(['A=1', 'B=', 'jest', 'C=2'])).toEqual({ variables: { A: '1', B: '' }, words: ['jest', 'C=2'] });
});

describe('the runners that the test script starts', () => {
  const started = (script, others = {}) =>
    invocationsInScript('test', { test: script, ...others }).map((found) =>
      found === 'other' ? found : [found.variables, found.words.join(' '), found.targets],
    );

  test.each([
    ['jest --ci --coverage src', [[{}, 'jest --ci', ['src']]]],
    ['cross-env TZ=UTC npx vitest --watch', [[{ TZ: 'UTC' }, 'vitest run', []]]],
    ['export TZ="UTC" && jest', [[{ TZ: 'UTC' }, 'jest', []]]],
    ['c8 --lines 90 mocha', [[{}, 'mocha', []]]],
    ['if true; then jest --ci; fi', [[{}, 'jest --ci', []]]],
    ['cd web && jest', []],
    ['ava', ['other']],
    ['jest --maxWorkers=$(nproc)', ['other']],
  ])('%s', (script, expected) => {
    expect(started(script)).toEqual(expected);
  });

  test('other scripts are followed, with the arguments that they are given', () => {
    expect(started('npm run unit -- --ci', { unit: 'tsc && jest' })).toEqual([[{}, 'jest --ci', []]]);
    expect(started('run-s test:*', { 'test:a': 'jest', 'test:b': 'mocha' })).toHaveLength(2);
  });

  test('scripts that call each other end', () => {
    expect(started('npm run unit', { unit: 'npm test && jest' })).toEqual([[{}, 'jest', []]]);
  });
});
