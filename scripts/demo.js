// Runs the real hooks on a copy of fixtures/rails-app, and fails if an outcome is not the expected one.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import kleur from 'kleur';

const project = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'kaskd-demo-'));
const app = join(scratch, 'shop');

// The reader's own git and kaskd settings would change the outcomes.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(GIT_|KASKD_|CC_BLAST_)/.test(name))),
  GIT_CONFIG_GLOBAL: join(scratch, 'gitconfig'),
  GIT_CONFIG_NOSYSTEM: '1',
  FORCE_COLOR: kleur.enabled ? '1' : '0',
};

/** Runs a command in the app. It must exit with `status`, and print something that matches `prints`. */
function run([program, ...args], { variables = {}, status = 0, prints = /^/ } = {}) {
  const command = program === 'kaskd' ? [process.execPath, join(project, 'bin/kaskd.js')] : [program];
  const options = { cwd: app, env: { ...env, ...variables }, encoding: 'utf8' };
  const result = spawnSync(command[0], [...command.slice(1), ...args], options);
  if (result.error) throw result.error;
  const output = result.stdout + result.stderr;
  if (result.status !== status || !prints.test(stripVTControlCharacters(output))) {
    const expected = `exit ${status} and ${prints}`;
    throw new Error(`${program} ${args.join(' ')}: expected ${expected}, got exit ${result.status} and:\n${output}`);
  }
  return output;
}

function show(title, words, expected) {
  const quoted = (word) => (word.includes(' ') ? `"${word}"` : word);
  const settings = Object.entries(expected.variables ?? {}).map(([name, value]) => `${name}=${quoted(value)}`);
  console.log(`\n${kleur.bold(title)}\n${kleur.cyan(`$ ${[...settings, ...words.map(quoted)].join(' ')}`)}`);
  console.log(run(words, expected).trimEnd() || kleur.dim('(no output)'));
}

function replace(path, from, to) {
  writeFileSync(join(app, path), readFileSync(join(app, path), 'utf8').replace(from, to));
}

const edit = (pack, service, from, to) => replace(`packs/${pack}/app/services/${pack}/${service}_service.rb`, from, to);

const commit = (message) => ['git', 'commit', '-qam', message];

try {
  cpSync(join(project, 'fixtures/rails-app'), app, { recursive: true });
  writeFileSync(env.GIT_CONFIG_GLOBAL, '[user]\nname = Demo\nemail = demo@example.com\n');
  run(['git', 'init', '-q', '-b', 'main']);
  run(['git', 'init', '-q', '--bare', '-b', 'main', '../origin.git']);
  run(['git', 'remote', 'add', 'origin', '../origin.git']);
  run(['git', 'add', '-A']);
  run(commit('Start the shop'));
  run(['git', 'push', '-qu', 'origin', 'main']);

  show('1. Install the hooks in a Rails app', ['kaskd', 'install'], { prints: /installed/ });

  edit('reporting', 'csv_export', '","', '";"');
  show('2. A change to a leaf service is quiet', commit('Export with semicolons'), { prints: /^$/ });

  replace('app/helpers/money_helper.rb', 'def money', 'def price_tag');
  show('3. A rename names the callers that it leaves behind', commit('Rename a helper'), {
    prints: /renamed to #price_tag[^]*show\.html\.erb:2/,
  });
  run(['git', 'reset', '-q', '--hard', 'HEAD~']);

  edit('reporting', 'csv_export', 'rows.map', 'rwos.map');
  show('4. A slip in new code is named', commit('Tidy the export'), {
    prints: /rwos is not a variable or a method here \(did you mean `rows`/,
  });
  run(['git', 'reset', '-q', '--hard', 'HEAD~']);

  edit('billing', 'tax', '0.20r', '0.21r');
  show('5. A change to the tax rate gets a warning', commit('Raise the tax rate'), { prints: /CROSS_CUTTING.*high/ });

  show('6. A push names the tests to run', ['git', 'push', '-q'], { prints: /tax_service_spec\.rb/ });

  edit('pricing', 'rounding', 'half: :even', 'half: :up');
  show('7. A change to rounding is blocked', commit('Round halves up'), {
    status: 1,
    prints: /critical[^]*KASKD_OVERRIDE/,
  });
  run(['git', 'log', '-1', '--format=%s'], { prints: /^Raise the tax rate/ });

  show('8. An override lets it through', commit('Round halves up'), {
    variables: { KASKD_OVERRIDE: 'agreed with finance' },
    prints: /overrid/i,
  });
  run(['git', 'log', '-1', '--format=%s'], { prints: /^Round halves up/ });
} catch (error) {
  console.error(`\nThe demo failed. ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
