// The environment in which kaskd runs git: the user's, less all that would alter a command's input or output.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** The variables by which git tells a hook which repository and index it runs for, and with which options. */
const HOOK_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|NAMESPACE|(ALTERNATE_)?OBJECT_DIRECTOR(Y|IES)|QUARANTINE_PATH|CONFIG_PARAMETERS|REFLOG_ACTION|\w+_PATHSPECS)$/;

/** How paths are read, where output and traces go, how a diff looks, and which file `git config` reads. */
const DISTORTING = /^GIT_(\w+_PATHSPECS|TRACE\w*|REDIRECT_\w+|DIFF_OPTS|EXTERNAL_DIFF|PRINT_SHA1_ELLIPSIS|CONFIG)$/;

const FIXED = {
  // Git writes no index, and fetches nothing that a partial clone lacks.
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: 'none',
  // An id means one content, which the cache relies on. A push sends the real objects too.
  GIT_NO_REPLACE_OBJECTS: '1',
  // These outrank the `trace2.*` settings, which can send a trace to stdout.
  GIT_TRACE2: '0',
  GIT_TRACE2_EVENT: '0',
  GIT_TRACE2_PERF: '0',
  LC_ALL: 'C',
};

/** Git takes these from the folder that it starts in, and kaskd starts it in another. */
const FOLDERS = ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR', 'GIT_OBJECT_DIRECTORY'];

const without = (pattern: RegExp, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(env).filter(([name]) => !pattern.test(name)));

export const withoutHookVariables = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv => without(HOOK_VARIABLES, env);

export function enclosingWorkTree(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : enclosingWorkTree(dirname(folder));
}

export function environmentFor(folder: string): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...without(DISTORTING, process.env), ...FIXED };
  const top = enclosingWorkTree(folder);
  // The variables describe the repository that the process started in, and no other.
  if (top !== enclosingWorkTree(process.cwd())) return withoutHookVariables(env);
  // A linked work tree's hook gets GIT_DIR alone, which makes git take any current folder for the top.
  if (env.GIT_DIR) env.GIT_WORK_TREE ??= top ?? '.';
  for (const name of FOLDERS) if (env[name]) env[name] = resolve(env[name]);
  return env;
}
