// Which runner a test is given to, and with which words. Stand-ins note the commands.
import { expect, test } from 'vitest';
import { createRepo } from './support/repo.js';
import { recorders } from './support/runners.js';

const GLOBALS = "it('t', () => {});";
const JEST = '--coverage=false --passWithNoTests --runTestsByPath';
const VITEST = '--coverage.enabled=false --passWithNoTests';
const NPX = 'npx --no --';

const scripts = (all, more) => ({ 'package.json': { scripts: all, ...more } });

/** Adds `tests` to a project, and runs them. */
function start(files, tests = { 'a.test.js': GLOBALS }) {
  const { env, calls } = recorders('npx', 'yarn', 'pnpm', 'bun', 'docker', 'mine');
  const result = createRepo(files).write(tests).kaskd(['tests', '--run'], { env });
  const commands = calls().map(({ words }) => words.join(' '));
  return { ...result, commands: commands.filter((command) => !command.endsWith('--help')) };
}

test.each([
  [{ test: 'tsc && jest --ci src > log' }, `jest --ci ${JEST}`],
  [{ test: 'jest --selectProjects a b --coverage --watchAll=false -u' }, `jest --selectProjects a b ${JEST}`],
  [{ test: 'yarn lint && yarn test:js run', 'test:js': 'vitest --project=a' }, `vitest run --project=a ${VITEST}`],
  [{ test: 'run-s lint test:*', 'test:a': 'mocha -r tsx --exit "test/**"' }, 'mocha -r tsx --exit'],
  [{ test: 'dotenv -e .env.test -- vitest --run' }, `dotenv -e .env.test -- vitest run ${VITEST}`],
  [{ test: 'react-scripts test --env jsdom' }, `react-scripts test --watchAll=false --env jsdom ${JEST}`],
  [{ test: './node_modules/.bin/mocha $(find test -name "*.js")' }, 'mocha'],
  [{ test: 'npm test && mocha' }, 'mocha'],
  [{ test: 'mocha test/api && jest' }, `jest ${JEST}`],
  [{ 'test:unit': 'tsx --test' }, 'tsx --test'],
])('the scripts %j start %s', (all, command) => {
  expect(start(scripts(all)).commands).toEqual([`${NPX} ${command} a.test.js`]);
});

test('a runner that the script starts with two configs is started with both', () => {
  expect(start(scripts({ test: 'jest -c a.json && jest -c b.json' })).commands).toEqual(
    ['a', 'b'].map((name) => `${NPX} jest -c ${name}.json ${JEST} a.test.js`),
  );
});

test.each([
  [{ 'yarn.lock': '' }, {}, 'yarn run mocha'],
  [{ 'yarn.lock': '' }, { packageManager: 'yarn@4.5.0' }, 'yarn run --binaries-only mocha'],
  [{}, { packageManager: 'pnpm@9.0.0' }, 'pnpm exec mocha'],
])('with %j and %j at the root, a package runs %s', (files, manifest, command) => {
  const project = { ...files, 'package.json': manifest, 'web/package.json': { devDependencies: { mocha: '11' } } };
  expect(start(project, { 'web/a.test.js': GLOBALS }).commands).toEqual([`${command} a.test.js`]);
});

test("a test's runner is that of the fixture which gives it `test`, not that of a helper", () => {
  const { commands } = start(
    {
      ...scripts({ test: 'jest', 'test:e2e': 'playwright test -c e2e' }),
      'lib/base.ts': "import { test as base } from '@playwright/test'; export const test = base.extend({});",
      'lib/index.ts': "export * from './base';",
      'test/check.ts': "import { expect } from '@playwright/test'; export const check = expect;",
    },
    {
      'a.spec.ts': "import { test } from './lib'; test('t', () => {});",
      'b.spec.ts': `import { check } from './test/check'; import { mock } from 'node:test'; ${GLOBALS}`,
    },
  );
  expect(commands).toEqual([
    expect.stringMatching(/^npx --no -- playwright test -c e2e --pass-with-no-tests \S+\/a\\\.spec\\\.ts\$\/$/),
    `${NPX} jest ${JEST} b.spec.ts`,
  ]);
});

test('Cypress gets one list of globs for each kind of test', () => {
  const tests = ['cypress/e2e/[id].cy.ts', 'cypress/e2e/a,b.cy.ts', 'src/c.cy.tsx'].map((path) => [path, GLOBALS]);
  const project = scripts({ test: 'vitest', e2e: 'cypress run --browser chrome --record' });
  expect(start(project, Object.fromEntries(tests)).commands).toEqual([
    `${NPX} cypress run --browser chrome --spec cypress/e2e/[[?]id].cy.ts,cypress/e2e/a?b.cy.ts`,
    `${NPX} cypress run --browser chrome --component --spec src/c.cy.tsx`,
  ]);
});

test.each([
  ['no package', { 'README.md': '' }],
  ['a runner that kaskd cannot start', scripts({ test: 'jasmine' }, { devDependencies: { jest: '29' } })],
  ['two runners that may take it', scripts({}, { devDependencies: { jest: '29', mocha: '11' } })],
  ['a script that runs a compiled copy', scripts({ test: 'tsc && mocha dist/test' })],
  ['a flag that only a shell can fill in', scripts({ test: 'mocha --timeout $(cat limit)' })],
])('with %s, the runner is asked for', (_, files) => {
  const tests = { 'a.test.ts': GLOBALS };
  expect(start(files, tests)).toMatchObject({
    status: 2,
    commands: [],
    stderr: expect.stringMatching(/a\.test\.ts.*"testCommands\.other"/),
  });
  const configured = { ...files, '.kaskdrc.json': { testCommands: { other: 'mine' } } };
  expect(start(configured, tests)).toMatchObject({ status: 0, commands: ['mine a.test.ts'] });
});

function push(files, tests, env) {
  const repo = createRepo(files);
  repo.addRemote();
  repo.git('push', '-qu', 'origin', 'main');
  return repo.hook().commit(tests).run('git', ['push', '-q'], { env });
}

test('a push that only prints tests does not mind an unknown runner', () => {
  const { status, stderr } = push({ 'README.md': '' }, { 'a.test.js': GLOBALS });
  expect([status, stderr]).toEqual([0, expect.stringContaining('a.test.js')]);
  expect(stderr).not.toContain('Run these');
});

test("a push prints a script's variables, and not their values", () => {
  const files = scripts({ test: 'TZ=UTC KEY="a $PRIVATE" mocha' });
  expect(push(files, { 'a.test.js': GLOBALS }, { PRIVATE: 'hidden' }).stderr).toContain(
    `TZ=UTC KEY='a '"\${PRIVATE}" ${NPX} mocha a.test.js`,
  );
});

test('a test command may start with variables', () => {
  const files = { '.kaskdrc.json': { testCommands: { js: `A=1 B="x $y" sh -c 'echo "$A,$B,$0"'` } } };
  expect(start(files)).toMatchObject({ status: 0, stdout: '1,x $y,a.test.js\n' });
});

test.each([
  ['docker compose exec web rspec', 'docker compose exec -T web rspec'],
  ['docker compose -f ci.yml run -T web rspec', 'docker compose -f ci.yml run -T web rspec'],
  ['docker exec -it web rspec', 'docker exec -i web rspec'],
])('without a terminal, %s asks for none', (rspec, started) => {
  const { commands } = start({ '.kaskdrc.json': { testCommands: { rspec } } }, { 'spec/a_spec.rb': '' });
  expect(commands).toEqual([`${started} spec/a_spec.rb`]);
});
