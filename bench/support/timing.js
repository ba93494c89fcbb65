// Installs the hooks in a copy of a checkout, and times whole processes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchCheckout } from './checkout.js';
import { git, run, scratchFolder } from './command.js';

// NODE_EXTRA_CA_CERTS slows every start of Node, and would flatter the ratios.
const { NODE_EXTRA_CA_CERTS: _, KASKD_CACHE_DIR: __, ...env } = process.env;
export const CLEAN_ENV = env;

/** A copy of a checkout whose hooks start `bin`. Git itself does not run them. */
export function hookedCheckout(checkout, bin) {
  const root = scratchCheckout(checkout);
  git(root, 'config', 'core.hooksPath', '.git/hooks');
  const { status, stderr } = run(process.execPath, [bin, 'install'], { cwd: root, env });
  if (status !== 0) throw new Error(`kaskd install failed: ${stderr}`);
  git(root, 'config', 'core.hooksPath', '/dev/null');
  git(root, 'commit', '-qam', 'Install', '--allow-empty');
  return root;
}

const STOPWATCH = fileURLToPath(new URL('stopwatch.js', import.meta.url));
const usageFile = join(scratchFolder(), 'usage');
const hasGnuTime = run('sh', ['-c', '/usr/bin/time -f %M true']).status === 0;
const wrapper = hasGnuTime ? ['/usr/bin/time', '-f', '%M %U %S', '-o', usageFile] : [];

/** A command's wall time, CPU time and peak memory. Without GNU time, the last two are NaN. */
export function timed(name, command, options) {
  const how = { env, input: '', ...options, stdio: ['pipe', 'pipe', 'pipe', 'pipe'] };
  const { status, stderr, output } = run(process.execPath, [STOPWATCH, ...wrapper, ...command], how);
  if (status > 1 || /not checked|check skipped/.test(stderr)) throw new Error(`${name} failed: ${stderr}`);
  const usage = hasGnuTime ? readFileSync(usageFile, 'utf8').trim().split('\n').at(-1) : '';
  const [kilobytes, user, system] = usage.split(' ').map(parseFloat);
  return { ms: Number(output[3]), cpuMs: (user + system) * 1000, megabytes: kilobytes / 1024 };
}
