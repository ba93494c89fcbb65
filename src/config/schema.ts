// The shape of a config file. The build turns it into dist/schema.json for editors.
import * as v from 'valibot';
import { CHECK_IDS } from '../graph/findings.js';

/** `other` stands for any runner that kaskd does not know. */
const RUNNERS = [
  'rspec',
  'rails',
  'minitest',
  'vitest',
  'jest',
  'node',
  'playwright',
  'mocha',
  'bun',
  'cypress',
  'cucumber',
  'other',
] as const;
export type RunnerName = (typeof RUNNERS)[number];

const key = <S extends v.GenericSchema>(schema: S, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));

/** Each message completes the sentence "… must be". */
export function configSchema() {
  const POSITIVE = 'a whole number of 1 or more';
  const positive = v.pipe(v.number(POSITIVE), v.integer(POSITIVE), v.minValue(1, POSITIVE));
  const text = v.pipe(v.string('a string'), v.nonEmpty('a string that is not empty'));
  const texts = v.array(text, 'a list of strings');
  const oneOf = <const T extends string[]>(...options: T) =>
    v.picklist(options, `one of ${options.map((option) => `"${option}"`).join(', ')}`);
  const section = <E extends v.ObjectEntries>(entries: E) => v.strictObject(entries, 'an object');
  const level = oneOf('low', 'medium', 'high', 'critical', 'never');
  const checkAction = oneOf('warn', 'block', 'off');
  const checks = Object.fromEntries(CHECK_IDS.map((id) => [id, v.optional(checkAction)]));
  const actions = {
    warnAt: key(level, 'The severity from which the hook warns. Default: high.'),
    blockAt: key(level, 'The severity from which the hook blocks. Default: critical.'),
    broken: key(checkAction, 'What the hook does about code that a change breaks. Default: warn.'),
  };
  const command = v.union([text, v.pipe(texts, v.nonEmpty('a command'))], 'a command, as a string or a list of words');
  const commands = Object.fromEntries([...RUNNERS, 'ruby', 'js'].map((name) => [name, v.optional(command)]));

  return section({
    $schema: v.optional(text),
    thresholds: key(
      section({
        medium: key(positive, 'Default: 5.'),
        high: key(positive, 'CROSS_CUTTING from this count on. Default: 20.'),
        critical: key(positive, 'Default: 50.'),
      }),
      'The count at which each severity starts.',
    ),
    preCommit: key(section(actions), 'What a commit does at each severity.'),
    prePush: key(
      section({
        ...actions,
        tests: key(oneOf('print', 'run', 'off'), 'What to do with the affected tests. Default: print.'),
      }),
      'What a push does at each severity.',
    ),
    checks: key(
      v.objectWithRest(checks, v.optional(checkAction), 'an object'),
      'What to do about the findings of each check. It wins over preCommit.broken and prePush.broken.',
    ),
    maxDepth: key(
      section({ ruby: key(v.nullable(positive), 'Default: 8.'), js: key(v.nullable(positive), 'Default: 3.') }),
      'How many steps a radius goes. null is unlimited.',
    ),
    granularity: key(oneOf('symbol', 'file'), 'Count the users of what changed (symbol), or of the whole file.'),
    serviceGlobs: key(texts, 'The Ruby files that count as services.'),
    uncountedGlobs: key(texts, 'More code that is never counted. A glob that starts with ! takes a built-in one out.'),
    testGlobs: key(texts, 'The test files. Replaces the layouts of RSpec, Minitest, Vitest, Jest and node:test.'),
    ignore: key(texts, 'Files to leave out. A glob that starts with ! takes in a file that is left out by default.'),
    aliases: key(v.record(v.string(), text, 'an object'), "A bundler's import aliases: prefix to path from the root."),
    extensions: key(texts, 'More file extensions to read as JavaScript.'),
    runAllTestsOn: key(
      texts,
      'More files whose change calls for a whole suite. A glob that starts with ! takes one out.',
    ),
    testCommands: key(
      section(commands),
      'The command for a runner, for an unknown one (other), or for a whole language (ruby, js). Paths are appended.',
    ),
    testMap: key(text, 'The path of a map from "kaskd record". Default: in the git directory.'),
    baseBranch: key(text, 'The branch that others start from, for a push to a remote that has no tracking branches.'),
    onError: key(oneOf('allow', 'block'), 'What a hook does when kaskd itself fails. Default: allow.'),
  });
}
