// What must hold of the count in any project.
import { expect, test } from 'vitest';
import { rate } from '../src/engine/verdict.ts';
import { analysis } from './support/in-memory.js';
import { NAMES, projectOf, samplePlans, UNRELATED } from './support/programs.js';
import { createRepo } from './support/repo.js';

const pathsOf = (entries) => entries.map(({ file }) => file).toSorted();
const depthsOf = ({ affected }) => Object.fromEntries(affected.map(({ file, depth }) => [file, depth]));

function verdictOn(files, edits, { broken = 'warn', withTests } = {}) {
  return rate(analysis(files, edits, {}, { withTests }), { warnAt: 'never', blockAt: 'never', broken }, true);
}

test.each([
  ['Ruby', /^app\/services\//],
  ['TypeScript', /^src\//],
])('a certain broken place in a counted %s file is in the radius, reported or not', (_, counted) => {
  let places = 0;
  for (const plan of samplePlans(1, 25)) {
    const { files, edits } = projectOf(plan);
    const verdict = verdictOn(files, edits);
    const broken = verdict.broken.filter(
      ({ file, certainty }) => certainty === 'certain' && counted.test(file) && !(file in edits),
    );
    expect(pathsOf(verdict.affected)).toEqual(expect.arrayContaining(pathsOf(broken)));
    expect(verdictOn(files, edits, { broken: 'off' })).toMatchObject({ broken: [], affected: verdict.affected });
    places += broken.length;
  }
  expect(places).toBeGreaterThan(10);
});

test('the names of files and classes change no count', () => {
  let reached = 0;
  for (const plan of samplePlans(2, 5)) {
    const [usual, permuted] = [NAMES, plan.otherNames].map((names) => {
      const { files, edits } = projectOf(plan, names);
      const { affected } = createRepo(files).stage(edits).json(['check', '--staged']);
      const numbered = (file) => file.replace(/\w+(?=\.\w+$)/, (name) => names.indexOf(name));
      return affected.map(({ file, depth }) => `${numbered(file)} ${depth}`).toSorted();
    });
    expect(permuted).toEqual(usual);
    reached += usual.length;
  }
  expect(reached).toBeGreaterThan(15);
});

test('parsing the tests changes no count', () => {
  let reached = 0;
  for (const plan of samplePlans(5, 30)) {
    const { files, edits } = projectOf(plan);
    const withoutTests = verdictOn(files, edits, { withTests: false });
    expect(depthsOf(verdictOn(files, edits))).toEqual(depthsOf(withoutTests));
    reached += withoutTests.count;
  }
  expect(reached).toBeGreaterThan(90);
});

test('a commit counts what its push counts', () => {
  let reached = 0;
  for (const plan of samplePlans(3, 4)) {
    const { files, edits } = projectOf(plan);
    const repo = createRepo(files);
    const base = repo.git('rev-parse', 'HEAD');
    const commit = repo.stage(edits).json(['pre-commit']);
    const input = `refs/heads/main ${repo.commit().git('rev-parse', 'HEAD')} refs/heads/main ${base}\n`;
    const [push] = repo.json(['pre-push', 'origin', 'url'], { input }).refs;
    expect(depthsOf(push.check)).toEqual(depthsOf(commit));
    reached += commit.count;
  }
  expect(reached).toBeGreaterThan(12);
});

test.each(Object.keys(UNRELATED))('an unrelated %s changes no count that rests on known receivers', (file) => {
  let reached = 0;
  for (const plan of samplePlans(4, 25)) {
    const { files, edits } = projectOf(plan);
    const alone = verdictOn(files, edits);
    expect(depthsOf(verdictOn({ ...files, [file]: UNRELATED[file] }, edits))).toEqual(depthsOf(alone));
    reached += alone.count;
  }
  expect(reached).toBeGreaterThan(75);
});
