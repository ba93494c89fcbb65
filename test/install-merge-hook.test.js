// The pre-merge-commit hook, which an install by an earlier release lacks.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { diagnosed, expectMergeChecked, succeeds } from './support/hooks.js';
import { createRepo } from './support/repo.js';

test('plain git: install adds it, and uninstall removes it', () => {
  const repo = createRepo({ 'a.txt': '' });
  succeeds(repo.kaskd(['install']));
  expectMergeChecked(repo);
  expect(diagnosed(repo, 'ok')).toContain('pre-merge-commit');
  succeeds(repo.kaskd(['uninstall']));
  expect(existsSync(join(repo.dir, '.git/hooks/pre-merge-commit'))).toBe(false);
});

test('husky: committed hooks without it still work in a new clone, and install adds it', () => {
  const repo = createRepo({ 'package.json': '{}\n' });
  succeeds(repo.kaskd(['install']));
  const attributes = repo.read('.husky/.gitattributes');
  repo.commit({
    '.husky/pre-merge-commit': null,
    '.husky/.gitattributes': attributes.replace('/pre-merge-commit eol=lf\n', ''),
  });
  repo.git('config', '--unset', 'core.hooksPath');
  expect(repo.json(['install', '--prepare']).notes).toEqual([]);
  expect(repo.git('status', '--porcelain')).toBe('');
  expect(diagnosed(repo, 'fail')).toEqual([]);
  expect(diagnosed(repo, 'warn')).toContain('pre-merge-commit');

  succeeds(repo.kaskd(['install']));
  expect(repo.read('.husky/.gitattributes')).toBe(attributes);
  expectMergeChecked(repo);
  succeeds(repo.kaskd(['uninstall']));
  expect(existsSync(join(repo.dir, '.husky'))).toBe(false);
});
