// The tests that Vitest or Jest would itself run for each of some files.
import { join, relative } from 'node:path';
import { run } from './command.js';

const VITEST_RELATED = `import { createVitest, parseCLI } from 'vitest/node';
const { options } = parseCLI(['vitest', ...process.argv.slice(2)]);
const vitest = await createVitest('test', { ...options, watch: false });
const lists = [];
for (const file of JSON.parse(process.argv[1])) {
  vitest.config.related = file ? [file] : undefined;
  lists.push((await vitest.getRelevantTestSpecifications()).map((each) => each.moduleId));
}
process.stdout.write('\\n' + JSON.stringify(lists), () => process.exit());`;

/** A list for each file, and the whole suite for ''. */
export function relatedTests(root, runner, flags, files) {
  const paths = files.map((file) => file && join(root, file));
  const jsonOf = (program, args) => JSON.parse(run(program, args, { cwd: root }).stdout.trim().split('\n').at(-1));
  const byJest = (path) =>
    jsonOf(join(root, 'node_modules/.bin/jest'), [
      ...flags,
      '--json',
      '--listTests',
      ...(path ? ['--findRelatedTests', path] : []),
    ]);
  const lists =
    runner === 'jest'
      ? paths.map(byJest)
      : jsonOf(process.execPath, ['--input-type=module', '-e', VITEST_RELATED, '--', JSON.stringify(paths), ...flags]);
  return lists.map((list) => [...new Set(list.map((path) => relative(root, path)))]);
}
