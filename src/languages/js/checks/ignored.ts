// A file that leaves git for .gitignore is still on the disk, or is built.
import type { Graph } from '../../../graph/types.js';
import { matcherFor } from '../../globs.js';
import type { SettingsFacts } from '../../settings.js';

/** `dist/` gives the globs for that folder at any depth, and `/a.js` for that file alone. */
function globsOf(pattern: string): string[] {
  const path = pattern.replace(/\/$/, '').replace(/[(){}]/g, '\\$&');
  const glob = path.includes('/') ? path.replace(/^\//, '') : `**/${path}`;
  return [glob, `${glob}/**`];
}

export function isGitIgnored(file: string, graph: Graph): boolean {
  const folders = ['', ...Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index + 1))];
  const matching = folders.flatMap((folder) => {
    const lines = (graph.facts(`${folder}.gitignore`) as SettingsFacts | undefined)?.text?.split('\n') ?? [];
    const patterns = lines.map((line) => line.trim()).filter((line) => /^!?\/?[^#!/]/.test(line));
    return patterns.filter((line) => matcherFor(globsOf(line.replace(/^!/, '')))(file.slice(folder.length)));
  });
  return matching.length > 0 && !matching.at(-1)!.startsWith('!');
}
