import { ask, openClient } from './client.js';
import type { Repository } from './repository.js';

export interface Commit {
  commit: string;
  parent: string;
}

const PAGE = 500;

/**
 * The ancestors of HEAD that touch the project, newest first. Merges are skipped. So are commits without a local parent
 * (the first commit, or the oldest in a shallow clone), which would appear to add every file.
 */
export async function* commitsBehindHead(repository: Repository): AsyncGenerator<Commit> {
  const { head, prefix } = repository;
  if (!head) return;
  const client = await openClient(repository);
  const scope = prefix ? ['--full-history', head, '--', `:(literal)${prefix}`] : [head, '--'];
  for (let skip = 0; ; skip += PAGE) {
    const flags = [
      '--min-parents=1',
      '--max-parents=1',
      '--encoding=UTF-8',
      '--format=%H %P',
      `--skip=${skip}`,
      `--max-count=${PAGE}`,
    ];
    const output = await ask(client, ['rev-list', ...flags, ...scope]);
    const lines = [...output.matchAll(/^([0-9a-f]{40,}) (\w+)$/gm)];
    for (const [, commit = '', parent = ''] of lines) yield { commit, parent };
    if (lines.length < PAGE) return;
  }
}
