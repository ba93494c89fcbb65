// Times the installed hooks on a copy of any checkout, beside Node's own start-up and the peers that are installed.
// See docs/measurements/speed.md.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compareSpeed } from './support/beside.js';
import { benchArguments, BIN, binOf, git, median, p90Of, run, shuffled } from './support/command.js';
import { CLEAN_ENV, hookedCheckout, timed } from './support/timing.js';
import { mutantsOf } from './support/mutants.js';
import { firstParents, recentCommits, REPLAYS, stageOnParent, warmHook } from './support/replay.js';

const usage =
  'npm run bench -- PATH [--commits N] [--rounds N] [--cold-rounds N] [--only REGEXP] [--files REGEXP] [--map FILE] [--peers NODE_MODULES] [--beside OTHER_KASKD]';
const options = benchArguments(usage, {
  commits: '30',
  rounds: '21',
  'cold-rounds': '3',
  only: '',
  files: '',
  map: undefined,
  peers: undefined,
  beside: undefined,
});
if (options.beside) {
  compareSpeed(binOf(options.beside), options);
  process.exit();
}

const root = hookedCheckout(options.root, BIN);
const env = { ...CLEAN_ENV };
if (options.peers) env.PATH = join(options.peers, '.bin') + delimiter + env.PATH;
const exec = (program, args, more) => run(program, args, { cwd: root, env, ...more });

const base = git(root, 'rev-parse', 'HEAD');
git(root, 'update-ref', 'refs/remotes/origin/main', base);
const hook = (name, ...args) => ['sh', `.git/hooks/${name}`, ...args];

const { nodes } = JSON.parse(exec(process.execPath, [BIN, 'graph', '--format=json']).stdout);
const isEditable = ({ kind, file }) =>
  kind !== 'test' &&
  new RegExp(options.files).test(file) &&
  !/(^|\/)(db|config|examples|scripts)\//.test(file) &&
  existsSync(join(root, file));
const sampled = shuffled(nodes.filter(isEditable), 1).slice(0, 900);
const edits = new Map(
  shuffled(
    await mutantsOf(
      root,
      sampled.map(({ file }) => file),
    ),
    1,
  ).map((mutant) => [mutant.file, mutant]),
);
const editable = shuffled([...edits.values()], 2);
const hasRuby = nodes.some(({ language }) => language === 'ruby');
const jsFile = editable.find(({ file }) => !file.endsWith('.rb'))?.file;

let [serial, lastCount, stamp] = [0, 0, 0];
/** Stages a new statement in one function of each of the next files. No such blob has been seen before. */
function stageEdits(count) {
  const some = Array.from({ length: count }, () => editable[serial++ % editable.length]);
  lastCount = count;
  for (const { file, text } of some) writeFileSync(join(root, file), text().replace("'broken'", `'${++stamp}'`));
  git(root, 'add', '--', ...some.map(({ file }) => file));
}

function commitEdits(count) {
  stageEdits(count);
  git(root, 'commit', '-qm', 'Edit');
}

function reset() {
  const files = git(root, 'diff', '--cached', '--name-only', '-z', base).split('\0').filter(Boolean);
  if (files.length > 0) git(root, 'checkout', base, '--', ...files);
  git(root, 'update-ref', 'HEAD', base);
}

const pushInput = () => `refs/heads/main ${git(root, 'rev-parse', 'HEAD')} refs/heads/main ${base}\n`;

/** A push of one commit finds its rows and its walks in the cache, where that commit's hook left them. */
function commitForPush(...sizes) {
  for (const size of sizes) {
    stageEdits(size);
    exec('sh', ['.git/hooks/pre-commit']);
    git(root, 'commit', '-qm', 'Edit');
  }
  return pushInput();
}

/** Another case again, with the same files edited and other settings. */
function withConfig(config, name) {
  const path = join(root, '.kaskdrc.json');
  return {
    get command() {
      return WARM[name].command;
    },
    before() {
      writeFileSync(path, JSON.stringify(config));
      serial -= lastCount;
      return WARM[name].before();
    },
    after() {
      rmSync(path);
      reset();
    },
  };
}

const warmUp = () => exec(process.execPath, [BIN, 'hot']);
/** For a case that takes the cache to another commit, which the next case must not pay for. */
function resetWithCache() {
  reset();
  warmUp();
}

const peer = (name, ...args) =>
  jsFile && exec('sh', ['-c', `command -v ${name}`]).status === 0 && { command: [name, ...args] };
const BARE_PRISM = fileURLToPath(new URL('support/bare-prism.js', import.meta.url));

const WARM = {
  'node -e 0': { command: [process.execPath, '-e', '0'] },
  'commit, one new edit': { command: hook('pre-commit'), before: () => stageEdits(1) },
  'commit, one new edit, broken: warn': withConfig({ preCommit: { broken: 'warn' } }, 'commit, one new edit'),
  'commit, one new edit, broken: off': withConfig({ preCommit: { broken: 'off' } }, 'commit, one new edit'),
  'commit, nothing relevant': {
    command: hook('pre-commit'),
    before() {
      writeFileSync(join(root, 'NOTES.md'), 'text');
      git(root, 'add', 'NOTES.md');
    },
    after: () => git(root, 'rm', '-qf', 'NOTES.md'),
  },
  'commit, KASKD_SKIP': { command: hook('pre-commit'), env: { KASKD_SKIP: '1' } },
  'push, 20 files': { command: hook('pre-push', 'origin', 'url'), before: () => commitForPush(20) },
  'push, 20 files in two commits': {
    command: hook('pre-push', 'origin', 'url'),
    before: () => commitForPush(10, 10),
    after: resetWithCache,
  },
  'push, 20 files, with a map': options.map && withConfig({ testMap: resolve(options.map) }, 'push, 20 files'),
  'commit, after a switch 200 files away': {
    command: hook('pre-commit'),
    before() {
      commitEdits(200);
      stageEdits(1);
    },
    after: resetWithCache,
  },
  'blast FILE': jsFile && { command: [process.execPath, BIN, 'blast', jsFile] },
  'rev-dep': peer('rev-dep', 'imported-by', '--file', jsFile),
  'charter blast': peer('charter', 'blast', jsFile, '--format', 'json'),
};
const COLD = {
  'commit, cold': {
    command: hook('pre-commit'),
    before() {
      stageEdits(1);
      rmSync(join(root, '.git/kaskd'), { recursive: true, force: true });
    },
  },
  'calibrate, 200 commits, cold': {
    command: [process.execPath, BIN, 'calibrate'],
    before: () => rmSync(join(root, '.git/kaskd'), { recursive: true, force: true }),
  },
  'bare Prism parse': hasRuby && { command: [process.execPath, '--no-warnings', BARE_PRISM] },
  'dependency-cruiser': peer('depcruise', '--no-config', '--reaches', jsFile, '--do-not-follow', 'node_modules', '.'),
  madge: peer('madge', '--extensions', 'js,jsx,ts,tsx', '--depends', jsFile, '.'),
};

const results = new Map();

function measure(name, { command, before, after = reset, env: extra }, into = results) {
  const input = before?.() ?? '';
  const cost = timed(name, command, { cwd: root, input, env: { ...env, ...extra } });
  into.set(name, [...(into.get(name) ?? []), cost]);
  after();
}

for (const [name, warmsEach] of Object.entries(REPLAYS)) {
  if (!new RegExp(options.only).test(name)) continue;
  rmSync(join(root, '.git/kaskd'), { recursive: true, force: true });
  recentCommits(options.root, options.commits).forEach((commit, position) => {
    stageOnParent(root, commit, warmsEach || position === 0 ? warmHook : undefined);
    measure('node -e 0', { ...WARM['node -e 0'], after() {} });
    measure(name, { command: hook('pre-commit'), after() {} });
  });
  git(root, 'update-ref', 'HEAD', base);
  git(root, 'read-tree', '--reset', base);
  run('git', ['update-index', '-q', '--refresh'], { cwd: root });
}

/** Each of a branch's last steps, which may be a whole merged pull request, with the cache where the one before left it. */
for (const command of ['check', 'tests']) {
  const name = `${command}, first-parent ranges`;
  if (!new RegExp(options.only).test(name)) continue;
  rmSync(join(root, '.git/kaskd'), { recursive: true, force: true });
  firstParents(options.root, Number(options.commits) + 1).forEach((commit, position) => {
    const args = [BIN, command, '--base', `${commit}~`, '--head', commit, '--format=json'];
    measure('node -e 0', { ...WARM['node -e 0'], after() {} });
    measure(name, { command: [process.execPath, ...args], after() {} }, position === 0 ? new Map() : results);
  });
}

warmUp();
for (const [cases, rounds] of [
  [WARM, options.rounds],
  [COLD, options['cold-rounds']],
]) {
  const chosen = Object.entries(cases).filter(
    ([name, each]) => each && (name === 'node -e 0' || new RegExp(options.only).test(name)),
  );
  // The first push or query has a graph to build, and code to compile.
  for (const [name, each] of cases === WARM ? chosen : []) measure(name, each, new Map());
  for (let round = 0; round < rounds; round++) for (const [name, each] of chosen) measure(name, each);
}

const floor = median(results.get('node -e 0').map(({ ms }) => ms));
console.log(`${nodes.length} files\n${'case'.padEnd(40)}median ms  x floor  p90 ms  x floor  p90 MB  peak MB`);
for (const [name, runs] of results) {
  const times = runs.map(({ ms }) => ms);
  const sizes = runs.map(({ megabytes }) => megabytes);
  const p90 = p90Of(times);
  const cells = [
    median(times).toFixed(0),
    (median(times) / floor).toFixed(2),
    p90.toFixed(0),
    (p90 / floor).toFixed(2),
    p90Of(sizes).toFixed(0),
    Math.max(...sizes).toFixed(0),
  ];
  console.log(name.padEnd(40) + cells.map((cell, at) => cell.padStart([9, 9, 8, 9, 8, 9][at])).join(''));
}
