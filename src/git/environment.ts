// The environment for git: the user's, without the variables that would change a command's input or output.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The variables by which git tells a hook which repository and index it runs for, and with which options. */
const HOOK_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|NAMESPACE|(ALTERNATE_)?OBJECT_DIRECTOR(Y|IES)|QUARANTINE_PATH|CONFIG_PARAMETERS|REFLOG_ACTION|\w+_PATHSPECS)$/;

/** Variables that change how paths are read, where output goes, how a diff looks, or which file `git config` reads. */
const OUTPUT_VARIABLES =
  /^GIT_(\w+_PATHSPECS|TRACE\w*|REDIRECT_\w+|DIFF_OPTS|EXTERNAL_DIFF|PRINT_SHA1_ELLIPSIS|CONFIG)$/;

const FIXED = {
  // Git writes no index, and fetches nothing that a partial clone lacks.
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  // The cache assumes that an id always means the same content. A push ignores replacement objects too.
  GIT_NO_REPLACE_OBJECTS: '1',
  // These override the `trace2.*` settings, which can send a trace to stdout.
  GIT_TRACE2: '0',
  GIT_TRACE2_EVENT: '0',
  GIT_TRACE2_PERF: '0',
  LC_ALL: 'C',
};

/** Git resolves these against its working directory, which kaskd changes, so they are made absolute. */
const FOLDERS = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY'];

const without = (pattern: RegExp, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(env).filter(([name]) => !pattern.test(name)));

export const withoutHookVariables = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv => without(HOOK_VARIABLES, env);

export function enclosingWorkTree(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : enclosingWorkTree(dirname(folder));
}

export function environmentFor(folder: string): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...without(OUTPUT_VARIABLES, process.env), ...FIXED };
  const top = enclosingWorkTree(folder);
  // The hook's variables apply only to the repository that the process started in.
  if (top !== enclosingWorkTree(process.cwd())) return withoutHookVariables(env);
  // In a linked work tree, a hook gets only GIT_DIR, and git then treats the current folder as the top level.
  if (env.GIT_DIR) env.GIT_WORK_TREE ??= top ?? '.';
  for (const name of FOLDERS) if (env[name]) env[name] = resolve(env[name]);
  return env;
}
