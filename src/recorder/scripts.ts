// Keeps the transformed code that a runner compiles with node:vm. V8's offsets are in that code.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import vm from 'node:vm';
import { ownFile, pathOf, RUN_VARIABLE, writeScript, writeShared } from './journal.js';

const [exists, runEnvironment] = [existsSync, process.env];

/** For each script name, the id of each version of its code, by the code's length. It is empty if two have one length. */
const compiled = new Map<string, Map<number, string>>();

type Options = string | { filename?: string; identifier?: string; columnOffset?: number } | undefined;
type Compile = (...args: unknown[]) => unknown;

/** Whether the code is the project's own. */
function keep(code: unknown, options: Options): boolean {
  const {
    filename,
    identifier,
    columnOffset = 0,
  } = typeof options === 'string' ? { filename: options } : (options ?? {});
  const name = filename ?? identifier;
  if (typeof code !== 'string' || typeof name !== 'string' || ownFile(name) === undefined) return false;
  // Vitest runs its global set-up and its environments outside any test file.
  if (!runEnvironment[RUN_VARIABLE]) writeShared(name);
  const id = createHash('sha1').update(name).update(code).digest('hex');
  const versions = compiled.get(pathOf(name)) ?? new Map<number, string>();
  compiled.set(pathOf(name), versions.set(code.length, (versions.get(code.length) ?? id) === id ? id : ''));
  if (!exists(join(__dirname, `${id}.script`))) writeScript(id, Math.abs(columnOffset), code);
  return true;
}

/** The id of a script's code, or empty if it is not known. `length` is known only while the script's top level runs. */
export function scriptIdOf(url: string, length: number | undefined): string {
  const versions = compiled.get(pathOf(url));
  if (length !== undefined) return versions?.get(length) ?? '';
  return versions?.size === 1 ? [...versions.values()].join() : '';
}

/** `aroundModule` gets the function that Vitest evaluates one of the project's modules with, and may replace it. */
export function watchScripts(aroundModule: (evaluate: Compile) => Compile): void {
  const exported = vm as unknown as Record<string, Compile | undefined>;
  // The position of the options among the arguments.
  const compilers = { Script: 1, SourceTextModule: 1, runInThisContext: 1, runInContext: 2, compileFunction: 2 };
  for (const [name, position] of Object.entries(compilers)) {
    const original = exported[name];
    if (!original) continue;
    exported[name] = new Proxy(original, {
      construct(target, args, newTarget) {
        keep(args[0], args[position] as Options);
        return Reflect.construct(target, args, newTarget) as object;
      },
      apply(target, self, args) {
        const isOwn = keep(args[0], args[position] as Options);
        const result: unknown = Reflect.apply(target, self, args);
        const isModule = isOwn && name === 'runInThisContext' && typeof result === 'function';
        return isModule ? aroundModule(result as Compile) : result;
      },
    });
  }
  syncBuiltinESMExports();
}
