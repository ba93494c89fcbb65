import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HUB, hub, rubyHub } from '../support/projects.js';
import { createRepo } from '../support/repo.js';

// macOS and Windows do not allow such names.
test.skipIf(process.platform !== 'linux')('names that are not UTF-8 are read, and kept apart', () => {
  const repo = createRepo(rubyHub(2));
  const path = (name) => Buffer.concat([Buffer.from(repo.dir), Buffer.from(`/app/services/${name}`, 'latin1')]);
  const summary = (...args) => {
    const { changed, broken } = repo.json(['check', ...args]);
    return [...changed.map(({ status, file }) => `${status} ${file.replace('app/services/', '')}`), broken.length];
  };
  renameSync(`${repo.dir}/${HUB}`, path('caf\xe9.rb'));
  writeFileSync(path('caf\xe8.rb'), 'class Other\n  def call = Hub.call\nend\n');
  expect(summary()).toEqual(['added caf\u{10fee8}.rb', 'renamed caf\u{10fee9}.rb', 0]);

  repo.commit();
  writeFileSync(path('caf\xe9.rb'), hub().replace('call', 'run'));
  const edited = ['modified caf\u{10fee9}.rb', 3];
  expect(summary()).toEqual(edited);
  expect(repo.stage().kaskd(['pre-commit']).stderr).toContain('app/services/caf\\xe8.rb:2');
  repo.commit();
  expect(summary('--base', 'HEAD^')).toEqual(edited);

  mkdirSync(path('\xff'));
  writeFileSync(path('\xff/more.rb'), 'class More\n  def call = Hub.run\nend\n');
  rmSync(`${repo.dir}/.git`, { recursive: true });
  expect(repo.json(['check', 'Hub']).affected.map(({ name }) => name)).toContain('More');
});
