// Follows terms across the files of the new snapshot, reading a file's sites only when a term leads into it.
import { lazy, memoize } from '../../../graph/collections.js';
import type { Graph } from '../../../graph/types.js';
import { GLOBAL, NAMESPACE } from '../facts.js';
import { moduleIn } from '../link/exports.js';
import { typeKey, type FunctionTerm, type JsSites, type ObjectTerm, type Ref, type Term } from '../sites.js';
import { filesBehind, type Providers } from './providers.js';
import { ANYTHING, DOUBT, memberOfBox, type FunctionThing, type Thing } from './things.js';

/** Every object or class has these. */
const UNIVERSAL = new Set('toString toLocaleString valueOf hasOwnProperty constructor'.split(' '));
const OF_FUNCTIONS = new Set('name length call apply bind'.split(' '));

/** Types that refer to each other, and chains of calls, end here. */
const MAX_DEPTH = 200;

/** What each of the things gives. A doubt stays with the result. */
const each = (things: Thing[], step: (thing: Thing) => Thing[]): Thing[] => [
  ...new Set(things.flatMap((thing) => (thing === DOUBT ? thing : step(thing)))),
];

const answered = (things: Thing[]) => (things.some(({ is }) => is === 'absent') ? ANYTHING : things);

export type Evaluator = ReturnType<typeof createEvaluator>;

export function createEvaluator(after: Graph, providers: Providers, sitesIn: (file: string) => JsSites | undefined) {
  const valuesIn = memoize((_file: string) => new Map<Ref, Thing[]>());
  const namesIn = memoize((file: string) => new Map(sitesIn(file)?.names));
  let depth = 0;

  function deeper(work: () => Thing[]): Thing[] {
    if (depth >= MAX_DEPTH) return ANYTHING;
    depth++;
    const things = work();
    depth--;
    return things;
  }

  function valueOf(file: string, ref: Ref): Thing[] {
    const known = valuesIn(file);
    if (!known.has(ref)) {
      known.set(ref, ANYTHING);
      known.set(
        ref,
        deeper(() => evaluate(file, sitesIn(file)!.terms[ref]!)),
      );
    }
    return known.get(ref)!;
  }

  function named(file: string, name: string): Thing[] | undefined {
    const ref = namesIn(file).get(name);
    return ref === undefined ? undefined : valueOf(file, ref);
  }

  /** What `require` gives: the module, unless it assigns something else to `module.exports`. */
  function required(importer: string, specifier: string): Thing[] {
    const [file] = filesBehind(after, importer, specifier);
    const isReplaced = file && moduleIn(after, file)?.exports.some(([name]) => name === NAMESPACE);
    return isReplaced ? (named(file, 'module.exports') ?? ANYTHING) : [{ is: 'module', importer, specifier }];
  }

  function exported(importer: string, specifier: string, name: string, isType?: true): Thing[] {
    const [target] = filesBehind(after, importer, specifier);
    const provider = target === undefined ? 'unknown' : providers.providerOf(target, name);
    if (typeof provider !== 'object') return ANYTHING;
    const { file } = provider;
    const { exports, bindings, imports } = moduleIn(after, file)!;
    const local = exports.find(([key]) => key === name)?.[1];
    if (local === undefined) return required(importer, specifier);
    const binding = bindings.find(([key]) => key === local)?.[1];
    if (!binding)
      return named(file, isType ? typeKey(local) : local) ?? memberOf(named(file, 'module.exports') ?? ANYTHING, name);
    const next = imports[binding.from]!.specifier;
    return binding.name === NAMESPACE ? required(file, next) : deeper(() => exported(file, next, binding.name, isType));
  }

  function memberOfObject(file: string, term: ObjectTerm, name: string, searched: Set<ObjectTerm>): Thing[] {
    if (searched.size === searched.add(term).size) return [];
    const own = term.members.filter(([key]) => key === name).flatMap(([, ref]) => valueOf(file, ref));
    // `open: App['open']` lacks what `App` lacks, but `onOpen: App['open']` is just of no known type.
    if (own.length > 0)
      return own.flatMap((thing) => (thing.is === 'absent' && thing.name !== name ? ANYTHING : thing));
    const isClass = term.members[0]?.[0] === 'prototype';
    if (term.open || term.members.some(([key]) => key === name) || (isClass && OF_FUNCTIONS.has(name))) return ANYTHING;
    const inherited = term.bases.flatMap((base) => memberOf(valueOf(file, base), name, undefined, searched));
    if (inherited.length === 0 && UNIVERSAL.has(name)) return ANYTHING;
    return [{ is: 'absent', file, owner: term.owner, name }, ...inherited];
  }

  function memberOf(things: Thing[], name: string, isType?: true, searched = new Set<ObjectTerm>()): Thing[] {
    const found = each(things.length > 0 ? things : ANYTHING, (thing) => {
      if (thing.is === 'object') return memberOfObject(thing.file, thing.term, name, searched);
      if (thing.is === 'module') return exported(thing.importer, thing.specifier, name, isType);
      if (thing.is === 'open') return answered(memberOf(thing.of, name, isType, searched));
      if (thing.is === 'omit') return thing.names.includes(name) ? [] : memberOf(thing.of, name, isType, searched);
      return thing.is === 'box' ? memberOfBox(thing, name) : ANYTHING;
    });
    const isAnswered = found.some(({ is }) => is !== 'absent' && is !== 'doubt');
    return isAnswered ? found.filter(({ is }) => is !== 'absent') : found;
  }

  const signaturesOf = (things: Thing[]): Thing[] =>
    each(things, (thing) =>
      thing.is === 'object' && thing.term.calls ? thing.term.calls.flatMap((ref) => valueOf(thing.file, ref)) : [thing],
    );

  /** Which overload applies is not worked out. Where only some tell a type, that type is likely. */
  function fromSignatures(things: Thing[], part: (signature: FunctionThing) => Thing[]): Thing[] {
    const signatures = signaturesOf(things);
    const all = each(signatures, (thing) => (thing.is === 'function' ? part(thing) : ANYTHING));
    const known = all.filter(({ is }) => is !== 'unknown');
    const isPicked = signatures.length > 1 && known.length < all.length && known.some((thing) => thing !== DOUBT);
    return isPicked ? [...known, DOUBT] : all;
  }

  const contentOf = (things: Thing[]) => each(things, (thing) => (thing.is === 'box' ? thing.content() : ANYTHING));

  function functionOf(file: string, { name, parameters, rest, returns }: FunctionTerm): FunctionThing {
    const beyond = () => (rest === undefined ? ANYTHING : contentOf(valueOf(file, rest)));
    return {
      is: 'function',
      declared: name === undefined ? undefined : { file, name },
      parameter: (at) => (at < parameters.length ? valueOf(file, parameters[at]!) : beyond()),
      returns: () => valueOf(file, returns),
    };
  }

  /** What the repository adds to `window`, as one object that may have any other member too. */
  const windows = lazy((): Thing[] => {
    const declared = after
      .mentioning('js', [GLOBAL])
      .flatMap((file) => sitesIn(file)?.windows.flatMap((ref) => valueOf(file, ref)) ?? []);
    return [{ is: 'open', of: declared }];
  });

  function evaluate(file: string, term: Term): Thing[] {
    const of = (ref: Ref) => valueOf(file, ref);
    switch (term.is) {
      case 'unknown':
        return ANYTHING;
      case 'window':
        return windows();
      case 'empty':
        return [];
      case 'either': {
        const things = [...new Set(term.of.flatMap(of))];
        return things.length > 0 ? things : ANYTHING;
      }
      case 'object':
        return [{ is: 'object', file, term }];
      case 'function':
        return [functionOf(file, term)];
      case 'module':
        return term.isValue
          ? required(file, term.specifier)
          : [{ is: 'module', importer: file, specifier: term.specifier }];
      case 'member':
        return memberOf(of(term.of), term.name, term.isType);
      case 'parameter':
        return fromSignatures(of(term.of), (signature) => signature.parameter(term.at));
      case 'result':
        return fromSignatures(of(term.of), (signature) => signature.returns());
      case 'content':
        return contentOf(of(term.of));
      case 'awaited':
        return each(of(term.of), (thing) =>
          thing.is === 'box' && thing.kind === 'promise' ? thing.content() : [thing],
        );
      case 'box':
        return [{ is: 'box', kind: term.kind, content: () => of(term.of) }];
      case 'omit':
        return [{ is: 'omit', of: of(term.of), names: term.names }];
    }
  }

  /** The object, and those that it inherits from. */
  function lineageOf(things: Thing[], found = new Set<ObjectTerm>()): Set<ObjectTerm> {
    for (const thing of things) {
      if (thing.is !== 'object' || found.size === found.add(thing.term).size) continue;
      for (const base of thing.term.bases) lineageOf(valueOf(thing.file, base), found);
    }
    return found;
  }

  return { valueOf, memberOf, lineageOf };
}
