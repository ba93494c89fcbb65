// Loads the command's bundle. Hooks and queries cache V8's compiled code, which halves their start-up time. Node's own
// compile cache needs Node 22, and holds only the code that is compiled at load time.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Script } from 'node:vm';
import { buildFolder, cacheRootOf, readSealed, SEAL_BYTES, sweep, writeSealed } from '../cache/files.js';
import { isSwitchedOn } from '../config/switches.js';
import { attempt } from '../runtime/errors.js';
import { requireInstalled } from '../runtime/installed.js';

const HOOKS = ['pre-commit', 'pre-merge-commit', 'pre-push', 'agent-hook'];
/** The other commands run once in a clone, or for so long that their start does not matter. */
const QUERIES = ['check', 'tests', 'blast', 'why', 'graph', 'hot'];
/** These flags skip the code cache: `--help` gains nothing from it, and `--debug` needs readable stack traces. */
const SKIPS_CACHE = /^--(debug|help)\b/;

interface Bundle {
  main(args: string[]): Promise<void>;
  /** The expensive code paths that this run took. */
  pathsTaken: ReadonlySet<string>;
}

/**
 * The file holds a checksum, the covered code paths joined by commas, a newline and the code. V8 itself does not detect
 * corruption.
 */
function readCode(path: string): { covered: string[]; code?: Buffer } {
  const bytes = readSealed(path)?.subarray(SEAL_BYTES);
  if (!bytes) return { covered: [] };
  const end = bytes.indexOf(10);
  return { covered: bytes.toString('latin1', 0, end).trimEnd().split(','), code: bytes.subarray(end + 1) };
}

function writeCode(path: string, covered: Set<string>, code: Buffer): void {
  const header = ' '.repeat(SEAL_BYTES) + [...covered].join();
  // V8 copies code that does not start at a multiple of 8.
  writeSealed(path, Buffer.concat([Buffer.from(`${header.padEnd(header.length | 7)}\n`), code]));
  sweep(dirname(path));
}

/** Git starts a hook at the top of the work tree, and names the git directory if that is not `.git`. */
function codePath([command = '', ...args]: string[]): string | undefined {
  const gitDir = process.env.GIT_DIR ?? '.git';
  // A hook's `--root` is inside this repository. A query's may be anywhere.
  const isHere =
    HOOKS.includes(command) || (QUERIES.includes(command) && !args.some((arg) => arg.startsWith('--root')));
  const isCached = isHere && !args.some((arg) => SKIPS_CACHE.test(arg));
  if (!isCached || !attempt(() => statSync(gitDir).isDirectory())) return undefined;
  return join(buildFolder(cacheRootOf(resolve(gitDir))!), `${command}-${process.version}-${process.arch}.code`);
}

/** Flags for the V8 of Node 20, which is known to support them all. */
const SHORT_RUN = [
  // In a short run, optimise later than V8 would, and compile each regular expression only once.
  '--interrupt-budget=1000000',
  '--regexp-tier-up-ticks=0',
  // Most of Prism's functions never run.
  '--wasm-lazy-validation',
];

/**
 * A young generation that grows at once to its full size costs 30 MB, and saves a slow commit a tenth of its time. A
 * range of commits may be large and needs the memory, so there it does not grow at all.
 */
const youngGrowth = (command: string | undefined) => `--semi-space-growth-factor=${command === 'pre-commit' ? 16 : 1}`;

/**
 * By default V8 starts optimising Prism during the first file, which delays exit by 100 ms. With the largest budget it
 * waits for some hundreds of files. Built-in modules are loaded first, as they load more slowly once a flag is set.
 */
function tuneForShortRun(command: string | undefined): void {
  for (const name of ['node:child_process', 'node:zlib']) process.getBuiltinModule(name);
  const flags = [
    '--wasm-tiering-budget=300000000',
    ...(process.versions.v8.startsWith('11.') ? [...SHORT_RUN, youngGrowth(command)] : []),
  ];
  process.getBuiltinModule('node:v8').setFlagsFromString(flags.join(' '));
}

export async function start(args: string[]): Promise<void> {
  if (HOOKS.some((hook) => hook === args[0]) && isSwitchedOn(process.env.KASKD_SKIP)) return;
  if (args[0] !== 'audit') tuneForShortRun(args[0]);
  const path = codePath(args);
  if (path === undefined) return requireInstalled<Bundle>('./cli.cjs').main(args);

  const stored = readCode(path);
  const filename = join(KASKD_DIST, 'hook.js');
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: stored.code });
  const module = { exports: {} as Bundle };
  script.runInThisContext()(module, require, KASKD_DIST);
  await module.exports.main(args);

  // V8 compiles a function on its first call, so the cache is rewritten after a run that took a new code path.
  const covered = script.cachedDataRejected ? [] : stored.covered;
  const paths = new Set(['start', ...covered, ...module.exports.pathsTaken]);
  if (paths.size > covered.length) writeCode(path, paths, script.createCachedData());
  // Exit now, without waiting for garbage collection. Only a Windows terminal can still have pending output.
  if (process.platform !== 'win32') process.exit();
}
