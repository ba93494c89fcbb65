// What an expression may be, and what a member of it means. A file's call sites are read only when a type leads into
// it.
import { lazy, memoize } from '../../../graph/collections.js';
import { definitionIn, found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { GLOBAL, INSTANCE, NAMESPACE } from '../facts.js';
import { typeKey, type FunctionTerm, type ObjectTerm, type Ref, type Term } from '../sites.js';
import type { Exports } from './exports.js';
import type { ImportPath, Modules } from './modules.js';
import { ANYTHING, keyOf, memberOfContainer, UNCERTAIN } from './values.js';
import type { Definition, FunctionValue, Value } from './values.js';

/** For a member that is missing, `searched` has the name that it would have in each class that lacks it. */
export type MemberResolution = Resolution<Definition[]> & { searched?: Definition[] };

/** The state of one look-up of a member, up through the superclasses. */
interface Search {
  seen: Set<ObjectTerm>;
  definitions: Definition[];
}

const newSearch = (): Search => ({ seen: new Set(), definitions: [] });

/** Every object has the first set of members, and every class the second. */
const UNIVERSAL = new Set('toString toLocaleString valueOf hasOwnProperty constructor'.split(' '));
const OF_FUNCTIONS = new Set('name length call apply bind'.split(' '));

/** Types that refer to each other, and chains of calls, end here. */
const MAX_DEPTH = 200;

/** Applies a step to each value. If the values are uncertain, so is the result. */
const each = (values: Value[], step: (value: Value) => Value[]): Value[] => [
  ...new Set(values.flatMap((value) => (value === UNCERTAIN ? value : step(value)))),
];

const unknownIfAbsent = (values: Value[]) => (values.some(({ is }) => is === 'absent') ? ANYTHING : values);

const certaintyOf = (values: Value[]) => (values.includes(UNCERTAIN) ? 'likely' : 'certain');

export type Evaluator = ReturnType<typeof createEvaluator>;

export function createEvaluator({ factsOf, sitesOf, filesOf, mentioning }: Modules, { resolveImportedName }: Exports) {
  const valuesIn = memoize((_file: string) => new Map<Ref, Value[]>());
  const namesIn = memoize((file: string) => new Map(sitesOf(file).names));
  let depth = 0;

  function valueOf(file: string, ref: Ref): Value[] {
    const [known, term] = [valuesIn(file), sitesOf(file).terms[ref]];
    const earlier = known.get(ref);
    if (earlier || !term || depth >= MAX_DEPTH) return earlier ?? ANYTHING;
    // A term that leads back to itself finds this.
    known.set(ref, ANYTHING);
    depth++;
    const values = evaluate(file, term);
    depth--;
    known.set(ref, values);
    return values;
  }

  function named(file: string, name: string): Value[] | undefined {
    const ref = namesIn(file).get(name);
    return ref === undefined ? undefined : valueOf(file, ref);
  }

  /** What `require` gives: the module, unless it assigns something else to `module.exports`. */
  function required(path: ImportPath): Value[] {
    const [file] = filesOf(path);
    const isReplaced = file && factsOf(file)?.exports.some(([name]) => name === NAMESPACE);
    return isReplaced ? (named(file, 'module.exports') ?? ANYTHING) : [{ is: 'module', ...path }];
  }

  function imported({ importer, specifier }: ImportPath, name: string, isType?: true): Value[] {
    const origin = definitionIn(resolveImportedName({ importer, specifier }, name));
    if (origin?.name === NAMESPACE && origin.via) return required(origin.via);
    if (!origin || !factsOf(origin.module)) return ANYTHING;
    const { module, name: local } = origin;
    const inCommonJs = () => memberOf(named(module, 'module.exports') ?? ANYTHING, local.replace(/^exports\./, ''));
    return named(module, isType ? typeKey(local) : local) ?? inCommonJs();
  }

  function memberOfObject(file: string, term: ObjectTerm, name: string, search: Search): Value[] {
    if (search.seen.has(term)) return [];
    search.seen.add(term);
    const refs = term.members.flatMap(([key, ref]) => (key === name ? ref : []));
    if (refs.length > 0 && term.owner) search.definitions.push({ file, name: `${term.owner}.${name}` });
    const own = refs.flatMap((ref) => valueOf(file, ref));
    // If `App` has no `open`, then `{ open: App['open'] }` has none either. `{ onOpen: App['open'] }` still has
    // `onOpen`.
    if (own.length > 0)
      return own.flatMap((value) => (value.is === 'absent' && value.name !== name ? ANYTHING : value));
    const isClass = term.members[0]?.[0] === INSTANCE;
    if (term.open || refs.length > 0 || (isClass && OF_FUNCTIONS.has(name))) return ANYTHING;
    const inherited = term.bases.flatMap((base) => memberOf(valueOf(file, base), name, undefined, search));
    if (inherited.length === 0 && UNIVERSAL.has(name)) return ANYTHING;
    return [{ is: 'absent', file, owner: term.owner, name }, ...inherited];
  }

  function memberOf(values: Value[], name: string, isType?: true, search = newSearch()): Value[] {
    const members = each(values.length > 0 ? values : ANYTHING, (value) => {
      if (value.is === 'object') return memberOfObject(value.file, value.term, name, search);
      if (value.is === 'module') return imported(value, name, isType);
      if (value.is === 'open') return unknownIfAbsent(memberOf(value.of, name, isType, search));
      if (value.is === 'omit') return value.names.includes(name) ? [] : memberOf(value.of, name, isType, search);
      return value.is === 'container' ? memberOfContainer(value, name) : ANYTHING;
    });
    const exists = members.some(({ is }) => is !== 'absent' && is !== 'uncertain');
    return exists ? members.filter(({ is }) => is !== 'absent') : members;
  }

  const signaturesOf = (values: Value[]): Value[] =>
    each(values, (value) =>
      value.is === 'object' && value.term.calls ? value.term.calls.flatMap((ref) => valueOf(value.file, ref)) : [value],
    );

  /** It does not work out which overload applies. If only some overloads give a known type, that type is uncertain. */
  function fromSignatures(values: Value[], part: (signature: FunctionValue) => Value[]): Value[] {
    const signatures = signaturesOf(values);
    const all = each(signatures, (value) => (value.is === 'function' ? part(value) : ANYTHING));
    const known = all.filter(({ is }) => is !== 'unknown');
    const isPartlyKnown =
      signatures.length > 1 && known.length < all.length && known.some((value) => value !== UNCERTAIN);
    return isPartlyKnown ? [...known, UNCERTAIN] : all;
  }

  const contentOf = (values: Value[]) =>
    each(values, (value) => (value.is === 'container' ? value.content() : ANYTHING));

  function functionOf(file: string, { name, parameters, rest, returns }: FunctionTerm): FunctionValue {
    const beyond = () => (rest === undefined ? ANYTHING : contentOf(valueOf(file, rest)));
    return {
      is: 'function',
      definition: name === undefined ? undefined : { file, name },
      parameter: (at) => (parameters[at] === undefined ? beyond() : valueOf(file, parameters[at])),
      returns: () => valueOf(file, returns),
    };
  }

  /** What the repository adds to `window`, as one object that may have any other member too. */
  const windows = lazy((): Value[] => {
    const declared = mentioning([GLOBAL]).flatMap((file) => sitesOf(file).windows.flatMap((ref) => valueOf(file, ref)));
    return [{ is: 'open', of: declared }];
  });

  function evaluate(file: string, term: Term): Value[] {
    const of = (ref: Ref) => valueOf(file, ref);
    switch (term.is) {
      case 'unknown':
        return ANYTHING;
      case 'window':
        return windows();
      case 'empty':
        return [];
      case 'either': {
        const values = [...new Set(term.of.flatMap(of))];
        return values.length > 0 ? values : ANYTHING;
      }
      case 'object':
        return [{ is: 'object', file, term }];
      case 'function':
        return [functionOf(file, term)];
      case 'module':
        return term.isValue
          ? required({ importer: file, specifier: term.specifier })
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
        return each(of(term.of), (value) =>
          value.is === 'container' && value.kind === 'promise' ? value.content() : [value],
        );
      case 'container':
        return [{ is: 'container', kind: term.kind, content: () => of(term.of) }];
      case 'omit':
        return [{ is: 'omit', of: of(term.of), names: term.names }];
    }
  }

  /** The objects among the values, each followed by its superclasses or the interfaces that it extends. */
  function ancestorsOf(values: Value[], ancestors = new Set<ObjectTerm>()): Set<ObjectTerm> {
    for (const value of values) {
      if (value.is !== 'object' || ancestors.has(value.term)) continue;
      ancestors.add(value.term);
      for (const base of value.term.bases) ancestorsOf(valueOf(value.file, base), ancestors);
    }
    return ancestors;
  }

  /** What `receiver.name` means. It is found only if a class or a named function of the repository defines it. */
  function resolveMember(receiver: Value[], name: string): MemberResolution {
    const search = newSearch();
    const members = memberOf(receiver, name, undefined, search).filter((value) => value !== UNCERTAIN);
    const absent = members.filter((value) => value.is === 'absent');
    if (absent.length === members.length) {
      const searched = absent.flatMap(({ file, owner }) => (owner ? { file, name: `${owner}.${name}` } : []));
      return { ...missing(certaintyOf(receiver)), searched };
    }
    const functions = members.flatMap((value) => (value.is === 'function' && value.definition) || []);
    const definitions = new Map([...search.definitions, ...functions].map((one) => [keyOf(one), one]));
    return definitions.size > 0 ? found([...definitions.values()], certaintyOf(receiver)) : UNKNOWN;
  }

  /** Which function a call runs. It is found only if the callee can be nothing else. */
  function resolveCallee(callee: Value[]): Resolution<Definition> {
    const [first, ...others] = callee
      .filter((value) => value !== UNCERTAIN)
      .map((value) => (value.is === 'function' ? value.definition : undefined));
    const isOne = first && others.every((other) => other && keyOf(other) === keyOf(first));
    return isOne ? found(first, certaintyOf(callee)) : UNKNOWN;
  }

  return { valueOf, ancestorsOf, resolveMember, resolveCallee };
}
