// What doctor says of a teammate's fresh clone, and the commands that kaskd suggests.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeeds, writeScripts } from './support/hooks.js';
import { BIN, createRepo, temporaryFolder } from './support/repo.js';
import { onPath } from './support/runners.js';

const teammates = (repo) => {
  const { status, message, fix } = repo.json(['doctor']).checks.find(({ name }) => name === 'teammates');
  return `${status}: ${message}. ${fix}`;
};

test('doctor warns until a fresh clone can install the tarball', () => {
  const from = (kaskd) => ({ 'package.json': { scripts: { prepare: 'husky' }, devDependencies: { kaskd } } });
  const repo = createRepo({ ...from('file:../kaskd.tgz'), '.gitignore': '*.tgz\n' });
  succeeds(repo.kaskd(['install']));
  expect(teammates(repo)).toMatch(/^warn.*a new clone lacks/);
  expect(teammates(repo.write(from('git+file:///src/kaskd#1')))).toMatch(/^warn.*this machine/);
  expect(teammates(repo.write(from('file:vendor/kaskd.tgz')))).toMatch(/^warn.*does not exist/);
  expect(teammates(repo.commit({ 'vendor/kaskd.tgz': '' }))).toMatch(/^warn.*git ignores.*git add --force vendor/);
  expect(teammates(repo.write({ '.gitignore': '' }))).toMatch(/^warn.*not committed/);
  const dockerfile = (copy) => ({ Dockerfile: `FROM node\nCOPY package*.json ./\n${copy}RUN npm ci\nCOPY . .\n` });
  expect(teammates(repo.commit(dockerfile('')))).toMatch(/^warn.*Dockerfile/);
  expect(teammates(repo.commit(dockerfile('COPY ./vendor/*.tgz vendor/\n')))).toMatch(/^ok/);
});

test('without a package.json, doctor asks for a line in bin/setup and a pinned version', () => {
  const repo = createRepo({ 'bin/setup': '#!/bin/sh\n' });
  succeeds(repo.kaskd(['install']));
  expect(teammates(repo)).toMatch(/^warn.*Add to bin\/setup: kaskd install$/);
  expect(teammates(repo.write({ 'bin/setup': 'bin/kaskd install\n' }))).toMatch(/^warn.*pins its version/);
  expect(teammates(repo.write({ 'bin/kaskd': "kaskd_source='git+https://git.example/kaskd.git#1'\n" }))).toMatch(/^ok/);
  expect(teammates(repo.write({ '.gitignore': 'bin/kaskd\n' }))).toMatch(/^warn.*git ignores bin\/kaskd/);
});

test('advice runs as it is printed, however kaskd is installed', () => {
  const repo = createRepo({ 'lib/a.rb': '' });
  const advice = (options) => /Run: (.*) install/.exec(repo.kaskd(['doctor'], options).stdout)[1];
  const expectToWork = (expected, options) => {
    const start = advice(options);
    expect(start).toMatch(expected);
    expect(succeeds(repo.run('sh', ['-c', `${start} --version`], options)).stdout).toMatch(/^\d+\.\d+/);
  };
  expectToWork(/^node .*kaskd\.js/);

  const global = temporaryFolder();
  symlinkSync(BIN, join(global, 'kaskd'));
  expectToWork(/^kaskd$/, { env: onPath(global) });

  writeScripts(repo, { 'node_modules/.bin/kaskd': `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n` });
  expectToWork(/^\.\.\/node_modules\/\.bin\/kaskd$/, { cwd: 'lib' });
  repo.write({ 'package.json': {} });
  expectToWork(/^npx kaskd$/, { cwd: 'lib', env: { npm_config_local_prefix: undefined, npm_config_offline: 'true' } });
});
