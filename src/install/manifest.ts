// Reads package.json, and edits kaskd's step in its `prepare` script. The rest of the file stays byte for byte.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import { KaskdError, messageOf } from '../runtime/errors.js';
import { asBytes, readBytes, writeBytes, type FileChange } from './files.js';

export interface Manifest {
  file: string;
  text: string;
  scripts: Record<string, string>;
  /** Dependencies of every kind, with their ranges. */
  packages: Record<string, string>;
  isPrivate: boolean;
  /** Yarn 2 and later do not run `prepare` on install. */
  skipsPrepare: boolean;
}

const INSTALL_SCRIPTS = ['prepare', 'postinstall'];

/** The step's `--root` and `--config`, relative to the package. */
export interface StepPaths {
  root: string;
  config: string | undefined;
}

/** kaskd's step in a script, with the script's name and whole text. */
type Step = StepPaths & { script: string; command: string };

/** `|| exit 0` is for installs without development packages. */
function stepFor({ root, config }: StepPaths): string {
  const flags = `${root === '.' ? '' : ` --root ${root}`}${config === undefined ? '' : ` --config ${config}`}`;
  return `(kaskd install --prepare${flags} || exit 0)`;
}

/** The steps that `install` wrote for a project. */
export function stepsOf(manifest: Manifest, root: string): Step[] {
  return INSTALL_SCRIPTS.flatMap((script) => {
    const command = manifest.scripts[script] ?? '';
    const configs = [undefined, ...(command.match(/(?<= --config )\S+/g) ?? [])];
    return configs
      .map((config) => ({ script, command, root, config }))
      .filter((step) => command.includes(stepFor(step)));
  });
}

export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, 'package.json');
  const bytes = readBytes(file);
  if (bytes === undefined) return undefined;
  const text = Buffer.from(bytes, 'latin1').toString();
  try {
    const json = JSON.parse(text.replace(/^\uFEFF/, ''));
    if (json?.constructor !== Object) throw new Error('it is not an object');
    if ('scripts' in json && json.scripts?.constructor !== Object) throw new Error('"scripts" is not an object');
    const scripts = json.scripts ?? {};
    const odd = INSTALL_SCRIPTS.find((name) => name in scripts && typeof scripts[name] !== 'string');
    if (odd) throw new Error(`"scripts.${odd}" is not a string`);
    return {
      file,
      text,
      scripts,
      packages: { ...json.dependencies, ...json.optionalDependencies, ...json.devDependencies },
      isPrivate: json.private === true,
      skipsPrepare: /^yarn@(?!1\.)/.test(json.packageManager) || existsSync(join(folder, '.yarnrc.yml')),
    };
  } catch (error) {
    throw new KaskdError(`${file} is not a valid package.json: ${messageOf(error)}. Correct it and try again.`);
  }
}

/** Whether installing the project's packages runs husky without kaskd's help. */
export function runsHusky(manifest: Manifest | undefined): boolean {
  return INSTALL_SCRIPTS.some((name) => /\bhusky\b/.test(manifest?.scripts[name] ?? ''));
}

export function hasStep(manifest: Manifest): boolean {
  return INSTALL_SCRIPTS.some((name) => /\bkaskd install\b/.test(manifest.scripts[name] ?? ''));
}

/** The script that runs when a teammate installs. A published package's `postinstall` would run for its users too. */
export function installScript(manifest: Manifest): string | undefined {
  if (!manifest.skipsPrepare) return 'prepare';
  return manifest.isPrivate ? 'postinstall' : undefined;
}

const endOf = (node: Node) => node.offset + node.length;
const splice = (text: string, from: number, to: number, insert = '') => text.slice(0, from) + insert + text.slice(to);
const nodeAt = (text: string, path: string[]) => findNodeAtLocation(parseTree(text.replace(/^\uFEFF/, ' '))!, path);

function withValue(text: string, path: string[], value: unknown): string {
  const old = nodeAt(text, path);
  if (old) return splice(text, old.offset, endOf(old), JSON.stringify(value));
  const parent = nodeAt(text, path.slice(0, -1));
  if (!parent) return withValue(withValue(text, path.slice(0, -1), {}), path, value);
  const [, lineEnd = '', indent = ''] = /(\r?\n)([ \t]+)"/.exec(text) ?? [];
  const lineAt = (depth: number) => lineEnd + indent.repeat(depth);
  const property = `${lineAt(path.length)}${JSON.stringify(path.at(-1))}: ${JSON.stringify(value)}`;
  const last = parent.children?.at(-1);
  if (last) return splice(text, endOf(last), endOf(last), `,${property}`);
  return splice(text, parent.offset, endOf(parent), `{${property}${lineAt(path.length - 1)}}`);
}

function without(text: string, path: string[]): string {
  const property = nodeAt(text, path)!.parent!;
  const siblings = property.parent!.children!;
  const index = siblings.indexOf(property);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  if (previous) return splice(text, endOf(previous), endOf(property));
  if (next) return splice(text, property.offset, next.offset);
  return path.length > 1 ? without(text, path.slice(0, -1)) : withValue(text, [], {});
}

export function addStep(manifest: Manifest, script: string, paths: StepPaths): FileChange[] {
  const step = stepFor(paths);
  const old = manifest.scripts[script] ?? '';
  // The step goes last, after any tool that rewrites hooks. It goes first if the script uses `cd`, or if `&&` cannot be
  // appended to it.
  const steps = /\bcd\b|#|[;&]\s*$/.test(old) ? [step, old] : [old, step];
  const command = steps.filter((part) => part.trim()).join(' && ');
  return writeBytes(manifest.file, asBytes(withValue(manifest.text, ['scripts', script], command)));
}

export function updateStep(manifest: Manifest, old: Step, paths: StepPaths): FileChange[] {
  if (old.config === paths.config) return [];
  const command = old.command.replace(stepFor(old), stepFor(paths));
  return writeBytes(manifest.file, asBytes(withValue(manifest.text, ['scripts', old.script], command)));
}

export function removeStep(manifest: Manifest, root: string): FileChange[] {
  let { text } = manifest;
  for (const { script, command, config } of stepsOf(manifest, root)) {
    const step = stepFor({ root, config });
    const rest = command.replace(` && ${step}`, '').replace(`${step} && `, '').replace(step, '');
    text = rest ? withValue(text, ['scripts', script], rest) : without(text, ['scripts', script]);
  }
  return text === manifest.text ? [] : writeBytes(manifest.file, asBytes(text));
}
