import { attempt, messageOf } from '../../runtime/errors.js';
import { HOOK_CHECKS, type Check } from '../../install/checks.js';
import { configOfHooks } from '../../install/hook-config.js';
import { requireClone, type Clone } from '../../install/clone.js';
import { printable } from '../../report/escape.js';
import { styleFor } from '../../report/style.js';
import type { Command } from '../command.js';
import { withLauncher } from '../context.js';
import { asInHooks } from '../install-outcome.js';
import { STDOUT, wantsColour, write, writeJson } from '../output.js';
import { projectChecks } from '../project-checks.js';

const SEVERITY_OF = { ok: 'low', warn: 'high', fail: 'critical' } as const;

interface Result {
  name: string;
  status: keyof typeof SEVERITY_OF;
  message: string;
  fix: string | null;
}

async function runChecks(clone: Clone, checks: Check[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const { name, run } of checks) {
    try {
      const finding = await run(clone);
      if (finding) results.push({ name, ...finding, fix: finding.status === 'ok' ? null : finding.fix });
    } catch (error) {
      results.push({ name, status: 'fail', message: messageOf(error), fix: null });
    }
  }
  return results;
}

function asText(results: Result[]): string {
  const { severity } = styleFor(wantsColour(STDOUT));
  const width = Math.max(...results.map(({ name }) => name.length));
  const lines = results.flatMap(({ name, status, message, fix }) => [
    `${severity[SEVERITY_OF[status]](status.padEnd(4))}  ${name.padEnd(width)}  ${printable(message)}`,
    ...(fix ? [`${' '.repeat(width + 8)}${printable(withLauncher(fix))}`] : []),
  ]);
  return `${lines.join('\n')}\n`;
}

export const doctor: Command = {
  async run(input) {
    const clone = await requireClone(input.text('root'));
    // An unreadable hook is reported by its own check, and must not stop the others.
    const config = attempt(() => configOfHooks(clone));
    const results = await runChecks(clone, [...HOOK_CHECKS, ...projectChecks(asInHooks(input, clone, config))]);
    const ok = results.every(({ status }) => status !== 'fail');
    if (input.format === 'json') writeJson({ ok, checks: results });
    else write(STDOUT, asText(results));
    return ok ? 0 : 1;
  },
};
