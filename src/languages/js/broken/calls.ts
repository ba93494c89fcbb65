// Calls that pass fewer arguments than a TypeScript function now needs.
import type { BrokenReference } from '../../../graph/findings.js';
import { CONSTRUCTOR, lastNameOf, rootOf } from '../facts.js';
import { moduleIn, targetsOf } from '../link/exports.js';
import type { CallSite, JsSites } from '../sites.js';
import { keyOf, symbolOf, type RaisedCount } from './losses.js';
import type { Search } from './search.js';
import { DOUBT } from './things.js';

/** The files that may call the functions, and the names under which they do. */
function callersOf(counts: RaisedCount[], search: Search): { files: Set<string>; labels: Set<string> } {
  const { after } = search;
  const [files, labels, seen] = [new Set<string>(), new Set<string>(), new Set<string>()];

  function spelling(name: string, home: string): string[] {
    const found = after.mentioning([name]).filter((file) => search.downstreamOf(home).has(file));
    labels.add(name);
    for (const file of found) files.add(file);
    return found;
  }

  /** Follows a top-level name into its subclasses, and through exports and imports that may rename it. */
  function follow(file: string, local: string): void {
    const facts = moduleIn(after, file);
    if (!facts || seen.size === seen.add(keyOf({ file, name: local })).size) return;
    files.add(file);
    labels.add(local);
    for (const [alias, path] of facts.aliases) if (path === local) follow(file, alias);
    for (const [exported] of facts.exports.filter(([, each]) => each === local)) {
      const isDefault = exported === 'default';
      for (const importer of isDefault ? search.importersOf(file) : spelling(exported, file)) {
        for (const [bound, { from, name }] of moduleIn(after, importer)?.bindings ?? [])
          if (name === exported && (!isDefault || targetsOf(after, importer, from).includes(file)))
            follow(importer, bound);
      }
    }
  }

  for (const { file, name } of counts) {
    if (name === rootOf(name) || name.endsWith(CONSTRUCTOR)) follow(file, rootOf(name));
    else spelling(lastNameOf(name), file);
  }
  return { files, labels };
}

export function brokenCalls(counts: RaisedCount[], search: Search): BrokenReference[] {
  const byKey = new Map(counts.map((each) => [keyOf(each), each]));
  const { files, labels } = callersOf(counts, search);
  const mayLack = (count: number) => counts.some(({ needed, needs }) => needed <= count && count < needs);

  function judge(file: string, { isTyped }: JsSites, { line, callee, label, count }: CallSite): BrokenReference | [] {
    if (!labels.has(label) || !mayLack(count)) return [];
    const things = search.valueOf(file, callee);
    const [raised, ...others] = things
      .filter((thing) => thing !== DOUBT)
      .map((thing) => (thing.is === 'function' && thing.declared ? byKey.get(keyOf(thing.declared)) : undefined));
    if (!raised || others.some((other) => other !== raised) || count < raised.needed || count >= raised.needs)
      return [];
    return {
      file,
      line,
      symbol: symbolOf(raised),
      reason: `now needs ${raised.needs} argument${raised.needs === 1 ? '' : 's'}`,
      // No compiler stops a call from JavaScript, and the function may cope.
      certainty: isTyped && !things.includes(DOUBT) ? 'certain' : 'likely',
      cause: raised.file,
    };
  }

  return search.read(files).flatMap(([file, sites]) => sites.calls.flatMap((site) => judge(file, sites, site)));
}
