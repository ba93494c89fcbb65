// The names that programs rely on. One may be added here on purpose; none may be changed or removed.
import { expect, test } from 'vitest';
import { HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, createRepo, PROJECT } from './support/repo.js';

test.each([
  ['index', 'KaskdError affectedTests analyze blastRadius check relatedTests renderTree'],
  ['blast', 'blastRadius buildGraph extractImports resolveSpecifier topHotFiles'],
])('the exports of dist/%s.js', async (name, exported) => {
  expect(Object.keys(await import(`../dist/${name}.js`)).toSorted()).toEqual(exported.split(' '));
});

test('the exported types', () => {
  const types = at(PROJECT)
    .read('dist/types/index.d.ts')
    .match(/(?<=[{,] (type )?)[A-Z]\w+/g);
  expect(types.toSorted().join(' ')).toBe(
    'Action AffectedFile AffectedTest Analysis AppWide BlastEntry BlastRadius BrokenReference ChangedFile CheckOptions EntryPoint KaskdError Options Owner ' +
      'RadiusOptions RelatedTest Scope Service Severity TestSelection Verdict',
  );
});

/** `{ a: 1, b: [{ c: 1 }, { d: 1 }] }` gives `a b{c d}`. Keys that are data, not names, are left out. */
function keysOf(...values) {
  const objects = values.flat(Infinity).filter((value) => value?.constructor === Object);
  const names = [...new Set(objects.flatMap(Object.keys))].filter((name) => !/^\d+$/.test(name)).toSorted();
  const withInner = (name) => {
    const inner = keysOf(objects.map((object) => object[name]));
    return inner ? `${name}{${inner}}` : name;
  };
  return names.map(withInner).join(' ');
}

const REACHED = 'depth file name via viaFile';
const CAUSE = 'count file kind name symbol{count isWholeFile name}';
const LEVELS = 'critical high medium';
const UNANALYZED = 'unanalyzed{file reason}';
const verdict = (more = '', before = '') =>
  `action affected{${REACHED}} appWide blocksAt broken callSites{file line source symbol tested} causes{${CAUSE}} changed{file from name status symbols} count dismissed entryPoints{file kind name} hazards ` +
  `narrowedFrom{count widest{count file kind name}} notes ${before}owners{count owner} ${more}scope severity thresholds{${LEVELS}} ${UNANALYZED} ` +
  `uncounted{${REACHED}} unit`;
const selection = (more = '') => `runAll ${more}tests{evidence path tier via} ${UNANALYZED} unseen untested`;
const VERSION = 'schemaVersion ';
const INSTALLED = 'changes{action file} folder manager notes root schemaVersion';

const KEYS = {
  'check --base HEAD~': verdict(VERSION),
  'check --base HEAD~ --block 1': verdict(VERSION, 'override{atCommit reason} ').replace(/narrowedFrom\S* .*?}} /, ''),
  audit: `broken{cause certainty check file line reason source symbol} dismissed files notes schemaVersion ${UNANALYZED}`,
  'tests --base HEAD~': selection(VERSION),
  'blast Hub':
    'affected entries{dependencies depth file name parent via viaFile} fileCount hotFiles{file importers} maxDepth root ' +
    `schemaVersion scope seeds severity summary{depthHistogram seedCount totalAffected} targets{file name} ${UNANALYZED} unit`,
  'why Hub User0': 'from{file name} reaches reachesInReverse recorded schemaVersion steps{file kind line name uses}',
  graph:
    'edges{from kind line names to typeOnly} generatedAt nodes{description file kind language name pack parent} ' +
    `schemaVersion ${UNANALYZED} unresolved{file line reason specifier}`,
  hot: 'hotFiles{file importers name} schemaVersion',
  'calibrate --warn 1':
    `alarms{commits file} commits history{cause commit count} proposed{${LEVELS}} ` +
    `proposedShares{critical high low medium} schemaVersion shares{critical high low medium} thresholds{${LEVELS}}`,
  'gate --base HEAD~ --env prod':
    `base_sha blast_radius_score changed_files code{${verdict(VERSION)}} decision deny_reasons direct_services ` +
    'edited_gate_files exceptions{expires reason services} gated_envs head_sha impacted_services ' +
    'matches{files service tier weight} merge_base_sha missing_edges{example{from to} from to} notices require_review review_hazards ' +
    'schemaVersion strategy target_env thresholds{prod} undone_commits unowned_files',
  'gate --init --map new.json':
    'dependency_edges{app src} file gated_envs path_rules{prefix service tier weight} require_review schemaVersion ' +
    'thresholds{dev prod staging}',
  'pre-push': `refs{check{${verdict()}} ref tests{${selection()}}} schemaVersion`,
  'record --merge map.json': 'commit file passed recorded schemaVersion unfinished',
  install: INSTALLED,
  doctor: 'checks{fix message name status} ok schemaVersion',
  uninstall: INSTALLED,
  init:
    `audit{broken{cause certainty check file line reason source symbol} dismissed files notes ${UNANALYZED}} blocksBrokenPush ` +
    'changes{action file} config folder history{blocked broken commits warned} manager notes root schemaVersion ' +
    `thresholds{${LEVELS}} thresholdsFrom toCommit`,
};

test("every command's JSON keys", () => {
  const withRare = (value) => hub().replace(/end\n$/, `  def self.rare = ${value}\nend\n`);
  const rule = (name) => ({ prefix: `app/${name}/`, service: name, weight: 1 });
  const repo = createRepo({
    ...rubyHub(20),
    ...jsHub(1),
    [HUB]: withRare(1),
    'app/services/rare.rb': 'class Rare; def call = Hub.rare; end',
    'app/jobs/job.rb': 'class Job; def perform = Hub.rare; end',
    'app/jobs/unread.rb': 'class (',
    'spec/services/hub_spec.rb': 'describe(Hub) {}',
    CODEOWNERS: '* @team',
    'map.json': at(PROJECT).read('fixtures/stored/test-map.json'),
    'src/old.ts': "import './missing';",
    'ci/service-map.json': {
      path_rules: [rule('services'), rule('jobs')],
      thresholds: { prod: 8 },
      exceptions: [{ services: ['jobs'], reason: 'agreed', expires: '2999-01-01' }],
    },
  });
  repo.git('mv', 'src/old.ts', 'src/new.ts');
  repo.commit({ [HUB]: withRare(2) });
  repo.git('update-ref', 'refs/remotes/origin/main', 'HEAD~');
  const input = `refs/heads/main ${repo.git('rev-parse', 'HEAD')} refs/heads/main ${repo.git('rev-parse', 'HEAD~')}\n`;
  const keysFor = (command) => keysOf(repo.json(command.split(' '), { input, env: { KASKD_OVERRIDE: '1' } }));
  expect(Object.fromEntries(Object.keys(KEYS).map((command) => [command, keysFor(command)]))).toEqual(KEYS);
  repo.git('reset', '--soft', 'HEAD~');
  expect(keysFor('pre-commit')).toBe(verdict(VERSION));
});
