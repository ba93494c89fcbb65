// Uses of a member that its class no longer has.
import { groupBy, lazy, memoize } from '../../../graph/collections.js';
import { goneReason, type BrokenReference } from '../../../graph/findings.js';
import { displayName, INSTANCE, lastNameOf, rootOf } from '../facts.js';
import { isTypeScript } from '../files.js';
import { moduleIn } from '../link/exports.js';
import { isDistinctive } from '../member-names.js';
import type { JsSites, MemberSite, ObjectTerm } from '../sites.js';
import { keyOf, symbolOf, type RemovedMember } from './losses.js';
import type { Search } from './search.js';
import { DOUBT, type Thing } from './things.js';

type Read = [file: string, JsSites][];

const objectsIn = (read: Read) =>
  read.flatMap(([file, { terms }]) =>
    terms.flatMap((term) => (term.is === 'object' ? ({ is: 'object', file, term } as const) : [])),
  );

/** All the removals of one name, and the sites of the files that spell it. */
function usesOf(name: string, removals: RemovedMember[], read: Read, search: Search): BrokenReference[] {
  const { valueOf, memberOf, lineageOf } = search;
  const byKey = new Map(removals.map((each) => [keyOf(each), each]));
  const has = ({ members }: ObjectTerm) => members.some(([key]) => key === name);
  const definers = objectsIn(read).filter(({ term }) => has(term));
  const sites = read.flatMap(([file, all]) =>
    all.members.filter((each) => each.name === name).map((site) => ({ file, all, site })),
  );
  if (read.some(([, { augments }]) => augments.includes(name))) return [];

  /** The removal that leaves a receiver without the member. */
  function removalFor(receiver: Thing[]): RemovedMember | undefined {
    const found = memberOf(receiver, name).filter((thing) => thing !== DOUBT);
    const absences = found.filter((thing) => thing.is === 'absent');
    if (absences.length < found.length) return undefined;
    return absences.map(({ file, owner }) => byKey.get(keyOf({ file, name: `${owner}.${name}` }))).find(Boolean);
  }

  /** The receiver may be of a subclass that has the member. TypeScript allows that only where the subclass is known. */
  const heirs = lazy(() => definers.map((definer) => ({ home: definer.file, lineage: lineageOf([definer]) })));
  const maySubclassAnswer = (receiver: Thing[], file: string, isChecked: boolean) =>
    heirs().some(
      ({ home, lineage }) =>
        receiver.some((thing) => thing.is === 'object' && !has(thing.term) && lineage.has(thing.term)) &&
        (!isChecked || search.downstreamOf(home).has(file)),
    );

  /** JavaScript lets any file add a member, by an assignment or wholesale. */
  const patched = lazy(() => {
    const assigned = sites.flatMap(({ file, all, site }) =>
      site.how === 'write' && !all.isTyped ? valueOf(file, site.of) : [],
    );
    const extended = read.flatMap(([file, all]) => all.patched.flatMap((ref) => valueOf(file, ref)));
    return new Set([...assigned, ...extended].flatMap((thing) => (thing.is === 'object' ? thing.term : [])));
  });
  const mayBePatched = (receiver: Thing[]) => [...lineageOf(receiver)].some((term) => patched().has(term));

  /** The method that a call by this name alone must have meant. */
  const soleMeaning = lazy(() => {
    const [removal] = removals;
    const isDefined =
      definers.length > 0 ||
      sites.some(({ site }) => site.how === 'write') ||
      read.some(([file]) => moduleIn(search.after, file)!.exports.some(([exported]) => exported === name));
    if (isDefined || !isDistinctive(name) || !removal!.isMethod) return undefined;
    const owner = objectsIn(read).filter(
      ({ file, term }) => file === removal!.file && `${term.owner}.${name}` === removal!.name,
    );
    return removalFor(owner) && !mayBePatched(owner) ? removal : undefined;
  });

  function judge(
    file: string,
    all: JsSites,
    site: MemberSite,
  ): [RemovedMember, BrokenReference['certainty']] | undefined {
    if (site.how === 'import' || all.guarded.includes(name)) return undefined;
    const receiver = valueOf(file, site.of);
    const removal = removalFor(receiver);
    const isTested = all.tested.includes(name);
    if (!removal) {
      const isUnknown = receiver.every(({ is }) => is !== 'module' && is !== 'box') && lineageOf(receiver).size === 0;
      const isLacking = isUnknown || memberOf(receiver, name).every(({ is }) => is === 'absent');
      // A private method has no callers outside its file.
      const meant = site.how === 'call' && !isTested && isLacking ? soleMeaning() : undefined;
      return meant && (!meant.isHidden || meant.file === file) ? [meant, 'likely'] : undefined;
    }
    const isChecked = all.isTyped && isTypeScript(removal.file);
    if (!site.isSuper && maySubclassAnswer(receiver, file, isChecked)) return undefined;
    // Without a compiler, a field that is gone just reads as undefined.
    const isHarmless = site.how === 'write' || isTested || (site.how === 'read' && !removal.isMethod);
    if (!isChecked && (isHarmless || mayBePatched(receiver))) return undefined;
    return [removal, receiver.includes(DOUBT) ? 'likely' : 'certain'];
  }

  const reasonFor = memoize(({ from, file, name: part }: RemovedMember) => {
    const successor = search.successorOf(from, file, part);
    return goneReason(successor && displayName(successor).slice(rootOf(successor).length));
  });

  return sites.flatMap(({ file, all, site }): BrokenReference | [] => {
    const [removal, certainty] = judge(file, all, site) ?? [];
    if (!removal || !certainty) return [];
    return {
      file,
      line: site.line,
      symbol: symbolOf(removal),
      reason: reasonFor(removal),
      certainty,
      cause: removal.file,
    };
  });
}

export function brokenMembers(removals: RemovedMember[], search: Search): BrokenReference[] {
  const { after, downstreamOf } = search;
  const groups = [...groupBy(removals, ({ name }) => lastNameOf(name))].flatMap(([name, group]) => {
    const homes = group.map(({ file }) => file);
    const mayKnow = (file: string) => homes.some((home) => downstreamOf(home).has(file));
    const spelling = after.mentioning('js', [name]).filter((file) => isDistinctive(name) || mayKnow(file));
    if (spelling.length === 0) return [];
    // `Object.assign(App.prototype, tools)` gives a member without spelling it.
    const patching = homes.every(isTypeScript) ? [] : after.mentioning('js', [INSTANCE]).filter(mayKnow);
    return { name, group, files: [...spelling, ...homes, ...patching] };
  });
  search.read(groups.flatMap(({ files }) => files));
  return groups.flatMap(({ name, group, files }) => usesOf(name, group, search.read(files), search));
}
