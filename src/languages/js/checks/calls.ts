// Calls that lack an argument which a TypeScript function now needs.
import { memoize } from '../../../graph/collections.js';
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
    const found = after.mentioning('js', [name]).filter((file) => search.downstreamOf(home).has(file));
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

/** Undefined for a function with overloads. */
function parametersIn(sites: JsSites | undefined, name: string): string[] | undefined {
  const all = sites?.terms.flatMap((term) => (term.is === 'function' && term.name === name ? [term.spelling] : []));
  return all?.length === 1 ? all[0] : undefined;
}

/** The position of a new required parameter that has pushed an old one back: 1, from `(a, b?)` to `(a, c, b?)`. */
function insertionIn({ from, file, name, needs }: RaisedCount, search: Search): number | undefined {
  const [old, now] = [search.readFormer(from), search.read([file])[0]?.[1]].map((sites) => parametersIn(sites, name));
  const at = old && now ? old.findIndex((each, position) => each !== now[position]) : -1;
  return at !== -1 && at < needs && !old!.includes(now![at]!) && now!.includes(old![at]!) ? at : undefined;
}

export function brokenCalls(counts: RaisedCount[], search: Search): BrokenReference[] {
  const byKey = new Map(counts.map((each) => [keyOf(each), each]));
  const { files, labels } = callersOf(counts, search);
  const insertionOf = memoize((raised: RaisedCount) => insertionIn(raised, search));
  const formerCalls = memoize((file: string) => search.readFormer(search.oldPathOf(file))?.calls ?? []);

  /** It passes enough, but what it meant for an old parameter now goes to the new one. */
  function isShifted(raised: RaisedCount, file: string, { label, count, text }: CallSite): boolean {
    if (text === undefined || count <= (insertionOf(raised) ?? Infinity)) return false;
    return formerCalls(file).some((former) => former.label === label && former.text === text);
  }

  function judge(file: string, { isTyped }: JsSites, site: CallSite): BrokenReference | [] {
    if (!labels.has(site.label)) return [];
    const things = search.valueOf(file, site.callee);
    const [raised, ...others] = things
      .filter((thing) => thing !== DOUBT)
      .map((thing) => (thing.is === 'function' && thing.declared ? byKey.get(keyOf(thing.declared)) : undefined));
    if (!raised || others.some((other) => other !== raised) || site.count < raised.needed) return [];
    const place = { file, line: site.line, symbol: symbolOf(raised), cause: raised.file };
    if (site.count >= raised.needs) {
      if (!isShifted(raised, file, site)) return [];
      return { ...place, reason: `has a new parameter in position ${insertionOf(raised)! + 1}`, certainty: 'likely' };
    }
    // No compiler stops a call from JavaScript, and a JSX runtime may pass more than the props.
    const isCertain = isTyped && site.text !== undefined && !things.includes(DOUBT);
    const reason = `now needs ${raised.needs} argument${raised.needs === 1 ? '' : 's'}`;
    return { ...place, reason, certainty: isCertain ? 'certain' : 'likely' };
  }

  return search.read(files).flatMap(([file, sites]) => sites.calls.flatMap((site) => judge(file, sites, site)));
}
