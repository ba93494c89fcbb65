// The one comment that the action keeps on a pull request, through GitHub's REST API.
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../src/runtime/errors.js';

export interface Thread {
  /** Such as `https://api.github.com`. */
  api: string;
  /** `owner/name`. */
  repository: string;
  number: number;
  token: string;
  /** The token's login, if the API does not tell it. */
  author: string;
  /** The comment's first line. */
  marker: string;
}

interface Comment {
  id: number;
  body?: string;
  user: { login: string } | null;
}

const PAGE_SIZE = 100;
const TIMEOUT_MS = 30_000;
const RETRY_AFTER_MS = 1000;

/** A fault of GitHub or of the network, which a second try may not meet. */
class Outage extends Error {}

function send({ api, token }: Thread, method: string, path: string, body?: string): Promise<Response> {
  return fetch(api + path, {
    method,
    headers: {
      accept: 'application/vnd.github+json',
      authorization: `Bearer ${token}`,
      'content-type': 'application/json',
      'user-agent': 'kaskd',
    },
    body: body && JSON.stringify({ body }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    throw new Outage(`GitHub could not be reached (${messageOf(error.cause ?? error)}). Run the job again.`);
  });
}

/** A 403 may also mean a rate limit or a locked conversation. A token that cannot see the repository gets a 404. */
async function failureOf(response: Response): Promise<Error> {
  const { status, statusText, headers } = response;
  const body = await response.text().catch(() => '');
  const answer = `GitHub answered ${`${status} ${statusText}`.trim()}.`;
  if (status >= 500) return new Outage(`${answer} The fault is on its side: run the job again.`);
  const isLimited = headers.get('x-ratelimit-remaining') === '0' || headers.has('retry-after');
  if (status === 429 || isLimited || /rate limit/i.test(body))
    return new Error(`${answer} The token has reached its rate limit: run the job again later.`);
  if (status === 401) return new Error(`${answer} The input "token" is invalid or has expired.`);
  if (/\blocked\b/i.test(body)) return new Error(`${answer} The conversation is locked.`);
  return new Error([403, 404].includes(status) ? `${answer} A comment needs "pull-requests: write".` : answer);
}

async function answerOf<T>(response: Response): Promise<T> {
  if (!response.ok) throw await failureOf(response);
  return (await response.json()) as T;
}

/** GitHub answers `/user` only for a personal token. It refuses a workflow's or an app's. */
async function loginOf(thread: Thread): Promise<string> {
  const response = await send(thread, 'GET', '/user');
  return response.status === 403 ? thread.author : (await answerOf<{ login: string }>(response)).login;
}

const commentsPath = ({ repository, number }: Thread) => `/repos/${repository}/issues/${number}/comments`;

/** Checks the author as well as the marker, since anyone can write the marker and the token can edit any comment. */
async function ownComment(thread: Thread): Promise<Comment | undefined> {
  const login = await loginOf(thread);
  for (let page = 1; ; page++) {
    const path = `${commentsPath(thread)}?per_page=${PAGE_SIZE}&page=${page}`;
    const comments = await answerOf<Comment[]>(await send(thread, 'GET', path));
    const own = comments.find(({ user, body }) => user?.login === login && body?.startsWith(thread.marker));
    if (own || comments.length < PAGE_SIZE) return own;
  }
}

async function writeComment(thread: Thread, text: string, isQuiet: boolean): Promise<void> {
  const body = `${thread.marker}\n${text}`;
  const earlier = await ownComment(thread);
  if (earlier ? earlier.body?.trim() === body.trim() : isQuiet) return;
  const response = earlier
    ? await send(thread, 'PATCH', `/repos/${thread.repository}/issues/comments/${earlier.id}`, body)
    : await send(thread, 'POST', commentsPath(thread), body);
  await answerOf(response);
}

/** Creates or updates the comment. With `isQuiet` (nothing to report), it only updates an existing one. */
export async function keepComment(thread: Thread, text: string, isQuiet: boolean): Promise<void> {
  try {
    await writeComment(thread, text, isQuiet);
  } catch (error) {
    if (!(error instanceof Outage)) throw error;
    await setTimeout(RETRY_AFTER_MS);
    // This looks for the comment again, since a write that was answered with an error may have been made.
    await writeComment(thread, text, isQuiet);
  }
}
