import { expect, test } from 'vitest';
import { HUB, hub, rubyHub } from './support/projects.js';
import { createRepo } from './support/repo.js';

const ownersIn = (repo, ...args) => repo.json(['check', ...args]).owners.map(({ owner }) => owner);

test.each(['', 'api/'])("a change to the project in '%s' has the owners that its base names", (folder) => {
  const files = Object.fromEntries(Object.entries(rubyHub(1)).map(([file, text]) => [folder + file, text]));
  const root = ['--root', folder || '.'];
  const repo = createRepo({ ...files, '.gitlab/CODEOWNERS': '* @old' });
  repo.git('switch', '-qc', 'topic');
  repo.stage({ [folder + HUB]: hub(2), CODEOWNERS: '* @me' });
  expect(ownersIn(repo, '--staged', ...root)).toEqual(['@old']);
  repo.commit().git('switch', '-q', 'main');
  repo.commit({ '.gitlab/CODEOWNERS': '* @new' }).git('switch', '-q', 'topic');
  expect(ownersIn(repo, '--base', 'main', ...root)).toEqual(['@new']);
});
