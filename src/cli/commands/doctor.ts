import { messageOf } from '../../runtime/errors.js';
import { HOOK_CHECKS, type Check } from '../../install/checks.js';
import { configOfHooks } from '../../install/hook-config.js';
import { requireSite, type Site } from '../../install/site.js';
import { printable } from '../../report/escape.js';
import { styleFor } from '../../report/style.js';
import type { Command } from '../command.js';
import { asInHooks } from '../install-outcome.js';
import { STDOUT, wantsColour, write, writeJson } from '../output.js';
import { projectChecks } from '../project-checks.js';

const PAINTED_AS = { ok: 'low', warn: 'high', fail: 'critical' } as const;

interface Result {
  name: string;
  status: keyof typeof PAINTED_AS;
  message: string;
  fix: string | null;
}

async function examine(site: Site, checks: Check[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const { name, run } of checks) {
    try {
      const finding = await run(site);
      if (finding) results.push({ name, ...finding, fix: finding.status === 'ok' ? null : finding.fix });
    } catch (error) {
      results.push({ name, status: 'fail', message: messageOf(error), fix: null });
    }
  }
  return results;
}

function readableConfig(site: Site): string | undefined {
  try {
    return configOfHooks(site);
  } catch {
    return undefined;
  }
}

function asText(results: Result[]): string {
  const { severity } = styleFor(wantsColour(STDOUT));
  const width = Math.max(...results.map(({ name }) => name.length));
  const lines = results.flatMap(({ name, status, message, fix }) => [
    `${severity[PAINTED_AS[status]](status.padEnd(4))}  ${name.padEnd(width)}  ${printable(message)}`,
    ...(fix ? [`${' '.repeat(width + 8)}${printable(fix)}`] : []),
  ]);
  return `${lines.join('\n')}\n`;
}

export const doctor: Command = {
  async run(input) {
    const site = await requireSite(input.text('root'));
    const results = await examine(site, [
      ...HOOK_CHECKS,
      ...projectChecks(asInHooks(input, site, readableConfig(site))),
    ]);
    const ok = results.every(({ status }) => status !== 'fail');
    if (input.format === 'json') writeJson({ ok, checks: results });
    else write(STDOUT, asText(results));
    return ok ? 0 : 1;
  },
};
