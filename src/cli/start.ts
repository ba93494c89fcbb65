// Loads the command's bundle. A hook or a query keeps V8's compiled code in the cache, which halves its start-up. Node's own
// compile cache needs Node 22, and holds only what is compiled at load time.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Script } from 'node:vm';
import { buildFolder, cacheRootOf, readSealed, SEAL_BYTES, sweep, writeSealed } from '../cache/files.js';
import { isSwitchedOn } from '../config/switches.js';
import { attempt } from '../runtime/errors.js';
import { requireInstalled } from '../runtime/installed.js';

const HOOKS = ['pre-commit', 'pre-push'];
/** The other commands run once in a clone, or for so long that their start does not matter. */
const QUERIES = ['check', 'tests', 'blast', 'why', 'graph', 'hot'];
/** With one of these, the cache is of no use, or a stack trace should be readable. */
const UNUSUAL = /^--(debug|help)\b/;

interface Bundle {
  main(args: string[]): Promise<void>;
  /** Which of the costly paths this run took. */
  pathsTaken: ReadonlySet<string>;
}

/** A stored file is: seal | the paths that the code covers, joined by commas | "\n" | code. V8 does not check for damage. */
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
  // The `--root` of a hook is a folder of this repository. That of a query may be anywhere.
  const isHere =
    HOOKS.includes(command) || (QUERIES.includes(command) && !args.some((arg) => arg.startsWith('--root')));
  const isCached = isHere && !args.some((arg) => UNUSUAL.test(arg));
  if (!isCached || !attempt(() => statSync(gitDir).isDirectory())) return undefined;
  return join(buildFolder(cacheRootOf(resolve(gitDir))!), `${command}-${process.version}-${process.arch}.code`);
}

/** For the V8 of Node 20, which has all of these. */
const SHORT_RUN = [
  // Optimising pays later than V8 expects, and a regular expression is better compiled once than twice.
  '--interrupt-budget=1000000',
  '--regexp-tier-up-ticks=0',
  // Most of Prism's functions never run.
  '--wasm-lazy-validation',
  // A young heap that grows costs 30 MB, and speeds up only the largest walks, by a twentieth.
  '--semi-space-growth-factor=1',
];

/**
 * By default V8 starts to optimise Prism during the first file, and Node cannot exit for the 100 ms that this takes.
 * With the largest budget it starts after some hundreds. Built-in modules load more slowly once a flag is set.
 */
function tuneForShortRun(): void {
  for (const name of ['node:child_process', 'node:zlib']) process.getBuiltinModule(name);
  const flags = ['--wasm-tiering-budget=300000000', ...(process.versions.v8.startsWith('11.') ? SHORT_RUN : [])];
  process.getBuiltinModule('node:v8').setFlagsFromString(flags.join(' '));
}

export async function start(args: string[]): Promise<void> {
  if (HOOKS.includes(args[0]!) && isSwitchedOn(process.env.KASKD_SKIP)) return;
  tuneForShortRun();
  const path = codePath(args);
  if (path === undefined) return requireInstalled<Bundle>('./cli.cjs').main(args);

  const stored = readCode(path);
  const filename = join(KASKD_DIST, 'hook.js');
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: stored.code });
  const module = { exports: {} as Bundle };
  script.runInThisContext()(module, require, KASKD_DIST);
  await module.exports.main(args);

  // V8 compiles a function when it first runs, so the code is stored again after a run that went somewhere new.
  const covered = script.cachedDataRejected ? [] : stored.covered;
  const paths = new Set(['start', ...covered, ...module.exports.pathsTaken]);
  if (paths.size > covered.length) writeCode(path, paths, script.createCachedData());
  // V8 would first finish a collection of garbage. Only a Windows terminal can still have output on its way.
  if (process.platform !== 'win32') process.exit();
}
