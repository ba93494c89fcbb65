// The Model Context Protocol server. It is a bundle of its own, so that no other command loads the SDK.
import { McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import type { ProjectOptions } from '../engine/project.js';
import { printable } from '../report/escape.js';
import { messageOf } from '../runtime/errors.js';
import { affectedTests, checkChange, findUsers, why } from './answers.js';
import { DEFAULT_TOKENS, fit, type Section } from './budget.js';

const text = (description: string) => v.pipe(v.string(), v.minLength(1), v.description(description));

const TARGET =
  'A path from the project root, path:line, a bare name, a class, or a symbol: Billing::Tax#total, src/math.ts#clamp';
const maxTokens = v.optional(
  v.pipe(v.number(), v.minValue(100), v.description(`About how long the answer may be. Default: ${DEFAULT_TOKENS}`)),
);
const change = {
  base: v.optional(text('Also take in the commits since this branch or commit')),
  targets: v.optional(
    v.pipe(
      v.array(text(TARGET)),
      v.minLength(1),
      v.description('Ask about these as if they were changed, in place of the real change'),
    ),
  ),
  maxTokens,
};

/** Calls take turns, so that only the first of several has a cold cache to fill. */
let queue: Promise<unknown> = Promise.resolve();

function createServer(options: ProjectOptions): McpServer {
  const server = new McpServer({ name: 'kaskd', version: KASKD_VERSION });
  const annotations = { readOnlyHint: true, idempotentHint: true, openWorldHint: false };
  const described = <Entries extends v.ObjectEntries>(description: string, entries: Entries) => ({
    description,
    annotations,
    inputSchema: toStandardJsonSchema(
      v.strictObject(
        entries,
        ({ path, expected }) =>
          `${expected === 'never' ? 'unknown' : 'missing'} argument "${String(path?.[0]?.key)}". This tool takes: ${Object.keys(entries).join(', ')}`,
      ),
    ),
  });

  async function answer(tokens: number | undefined, work: () => Promise<Section[]>) {
    try {
      const sections = queue.then(work);
      queue = sections.catch(() => {});
      return { content: [{ type: 'text' as const, text: fit(await sections, tokens) }] };
    } catch (error) {
      return {
        isError: true,
        content: [{ type: 'text' as const, text: messageOf(error).split('\n').map(printable).join('\n') }],
      };
    }
  }

  server.registerTool(
    'check_change',
    described(
      'After editing Ruby or JS/TS: the callers that the uncommitted change breaks, and the code, routes and jobs that it reaches.',
      change,
    ),
    (input) => answer(input.maxTokens, () => checkChange(options, input)),
  );
  server.registerTool(
    'find_users',
    described(
      'Before editing a file, class, method or export: each line that uses it. It also takes a name that you have just removed.',
      {
        target: text(TARGET),
        maxTokens,
      },
    ),
    (input) => answer(input.maxTokens, () => findUsers(options, input.target)),
  );
  server.registerTool(
    'affected_tests',
    described('Which tests to run for the uncommitted change, and the command that runs them.', change),
    (input) => answer(input.maxTokens, () => affectedTests(options, input)),
  );
  server.registerTool(
    'why',
    described('The chain of references by which a change to one file or class reaches another.', {
      from: text(TARGET),
      to: text(TARGET),
      maxTokens,
    }),
    (input) => answer(input.maxTokens, () => why(options, input.from, input.to)),
  );
  return server;
}

/** The process ends when the client closes its input. */
export function serve(options: ProjectOptions): void {
  serveStdio(() => createServer(options));
}
