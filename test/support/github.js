// Enough of GitHub for action.yml: the comments API on loopback, and a runner for the step that checks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json, text } from 'node:stream/consumers';
import { load } from 'js-yaml';
import { onTestFinished } from 'vitest';
import { at, ENV, PROJECT, temporaryFolder } from './repo.js';

export const BOT = 'github-actions[bot]';
export const ACTION = load(at(PROJECT).read('action.yml'));
const TOKEN = 'test-token';

/**
 * Pull request 7 of acme/shop. `login` is set for a person's token. `writes` lists the methods of accepted writes.
 * The first writes are answered with `failures`, each a status and a body.
 */
export async function mockApi({ comments = [], canWrite = true, login, failures = [] } = {}) {
  const writes = [];
  async function answer(request) {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const route = `${request.method} ${pathname}`;
    if (request.headers.authorization !== `Bearer ${TOKEN}`) return [401];
    if (route === 'GET /user') return login ? [200, { login }] : [403];
    if (route === 'GET /repos/acme/shop/issues/7/comments') {
      const [size, page] = [Math.min(searchParams.get('per_page') ?? 30, 100), searchParams.get('page') ?? 1];
      return [200, comments.slice((page - 1) * size, page * size)];
    }
    if (failures.length > 0) return failures.shift();
    if (!canWrite) return [403];
    if (route === 'POST /repos/acme/shop/issues/7/comments')
      comments.push({ id: comments.length, user: { login: login ?? BOT } });
    const edited = comments.find(({ id }) => route === `PATCH /repos/acme/shop/issues/comments/${id}`);
    const comment = route === 'POST /repos/acme/shop/issues/7/comments' ? comments.at(-1) : edited;
    if (!comment) return [404];
    writes.push(request.method);
    return [200, Object.assign(comment, await json(request))];
  }
  const server = createServer(async (request, response) => {
    const [status, body = {}] = await answer(request);
    response.writeHead(status).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, comments, writes };
}

/** Runs the step as action.yml has it, in `workspace`, with the action built in `actionPath`. */
export async function runCheck({ actionPath, workspace, api, event, inputs = {} }) {
  const temp = at(temporaryFolder()).write({ 'event.json': event, output: '', summary: '' });
  const context = { 'runner.temp': temp.dir, 'github.token': TOKEN };
  const expand = (value) => value.replace(/\$\{\{ (\S+) \}\}/g, (_, name) => context[name]);
  for (const [name, input] of Object.entries(ACTION.inputs))
    context[`inputs.${name}`] = inputs[name] ?? expand(input.default);
  const step = ACTION.runs.steps.find(({ id }) => id === 'check');
  const child = spawn('bash', ['-eo', 'pipefail', '-c', step.run], {
    cwd: workspace.dir,
    env: {
      ...ENV,
      ...Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, expand(value)])),
      GITHUB_ACTION_PATH: actionPath,
      GITHUB_API_URL: api.url,
      GITHUB_REPOSITORY: 'acme/shop',
      GITHUB_EVENT_PATH: join(temp.dir, 'event.json'),
      GITHUB_OUTPUT: join(temp.dir, 'output'),
      GITHUB_STEP_SUMMARY: join(temp.dir, 'summary'),
    },
  });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const outputs = Object.fromEntries(Array.from(temp.read('output').matchAll(/(.+?)=(.*)/g), ([, ...pair]) => pair));
  return { status, log: stdout + stderr, outputs, summary: temp.read('summary'), cache: join(temp.dir, 'kaskd-cache') };
}
