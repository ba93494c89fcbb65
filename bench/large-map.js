// What `tests` costs with a made-up test map, for a Ruby project and for several copies of it in one repository.
// See docs/measurements/tests.md.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, BIN, git, median, run, scratchFolder, seededRandom } from './support/command.js';
import { timed } from './support/timing.js';

const options = benchArguments('node bench/large-map.js PATH [--copies N]', { copies: '10' });
const blobs = new Map(
  git(options.root, 'ls-tree', '-r', 'HEAD')
    .split('\n')
    .map((line) => line.split(/[ \t]/))
    .map(([, , blob, file]) => [file, blob])
    .filter(([file]) => file.endsWith('.rb')),
);
const tests = [...blobs.keys()].filter((file) => /_(spec|test)\.rb$/.test(file));
const methodsOf = (file) => [
  ...new Set(readFileSync(join(options.root, file), 'utf8').match(/(?<=def (self\.)?)\w+[?!]?(?=[ (\n])/g)),
];

/** In format 1. Most methods have few tests, and some have nearly all. */
function mapFor(folder, commit) {
  const random = seededRandom(1);
  const sets = [];
  const newSet = () => {
    const [bits, share] = [Buffer.alloc(Math.ceil(tests.length / 8)), random() ** 8];
    for (let left = Math.ceil(share * tests.length); left > 0; left--) {
      const test = Math.floor(random() * tests.length);
      bits[test >> 3] |= 1 << (test & 7);
    }
    return sets.push(bits.toString('base64')) - 1;
  };
  const files = Array.from(blobs, ([file, blob]) => [
    folder + file,
    { blob, symbols: methodsOf(file).map((name) => [name, newSet()]) },
  ]);
  const entries = tests.map((path) => ({ path: folder + path, seconds: 1 }));
  return { version: 1, commit, recordedAt: new Date(), tests: entries, sets, files: Object.fromEntries(files) };
}

for (const copies of [1, Number(options.copies)]) {
  const [root, scratch] = [scratchCheckout(options.root), scratchFolder()];
  const folders = Array.from({ length: copies }, (_, copy) => (copy === 0 ? '' : `copy${copy}/`));
  for (const folder of folders.slice(1)) git(root, 'read-tree', `--prefix=${folder}`, 'HEAD');
  run('git', ['checkout-index', '-a', '-u'], { cwd: root });
  git(root, 'commit', '-qm', 'Copy', '--allow-empty');
  const parts = folders.map((folder, at) => {
    writeFileSync(join(scratch, `${at}`), JSON.stringify(mapFor(folder, git(root, 'rev-parse', 'HEAD'))));
    return join(scratch, `${at}`);
  });
  const kaskd = (...words) => timed(words[0], [process.execPath, BIN, ...words], { cwd: root });
  const edited = [...blobs.keys()].find((file) => file.startsWith('app/services/') && methodsOf(file).includes('call'));
  writeFileSync(join(root, edited), readFileSync(join(root, edited), 'utf8').replace(/def call\b.*/, '$&\n1'));
  kaskd('tests');
  const merging = kaskd('record', '--merge', ...parts);
  const runs = [1, 2, 3].map(() => kaskd('tests'));
  const cost = (some) =>
    ['cpuMs', 'megabytes'].map((key) => `${Math.round(median(some.map((each) => each[key])))} ${key}`).join(', ');
  const size = statSync(join(root, '.git/kaskd/test-map.json')).size / 2 ** 20;
  console.log(
    `${copies} of ${tests.length} tests: map ${size.toFixed(1)} MB; tests ${cost(runs)}; merge ${cost([merging])}`,
  );
}
