// kaskd keeps V8's compiled code in its cache, and a run without it takes half as long again. Nearly every test starts
// with an empty cache, so the code is carried from one to the next. Facts and graphs are not.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** For each command, the largest file of code so far: its path in a cache, and its bytes. */
const kept = new Map();

function lend(command, cache) {
  const code = kept.get(command);
  if (!code || existsSync(join(cache, code.path))) return;
  mkdirSync(dirname(join(cache, code.path)), { recursive: true });
  writeFileSync(join(cache, code.path), code.bytes);
}

function collect(command, cache) {
  const paths = existsSync(cache) ? readdirSync(cache, { recursive: true }) : [];
  const path = paths.find((each) => each.endsWith(`${command}-${process.version}-${process.arch}.code`));
  if (path && statSync(join(cache, path)).size > (kept.get(command)?.bytes.length ?? 0))
    kept.set(command, { path, bytes: readFileSync(join(cache, path)) });
}

/** Calls `start`, which runs a kaskd command with the cache in that folder. */
export function withCompiledCode(command, cache, start) {
  lend(command, cache);
  const result = start();
  collect(command, cache);
  return result;
}
