import type { Snapshot } from '../../../../graph/snapshot.js';
import { WILDCARD } from '../../facts.js';
import { camelize, fold, lastName, namespaceOf, qualify } from '../../names.js';
import { ancestorsOf, filesDefining, resolveClass, scopesOf } from '../constants.js';
import { childrenKey } from '../declarations.js';
import { singularsOf } from '../inflect.js';
import { resolveConstant } from './constant.js';
import { constantLike, filesOfFirst, type Lookup, type Resolver } from './resolver.js';

/** The full names to try for a name: in each lexical scope, in the class's ancestors, and at the top level. */
export function candidateNames(name: string, { site, snapshot }: Lookup): string[] {
  const scopes = scopesOf(site.nesting, site.file, snapshot).toReversed();
  const inherited = scopes[0] === undefined ? [] : ancestorsOf(scopes[0], snapshot);
  return [...scopes, ...inherited, ''].map((scope) => qualify(scope, camelize(name)));
}

export const resolveValidator: Resolver = (lookup) =>
  lookup.reach(filesOfFirst(candidateNames(lookup.reference.name, lookup), lookup.snapshot));

export const resolveReflection: Resolver = (lookup) => {
  const { reference, snapshot, reach } = lookup;
  // `const_get` on self finds what a bare name would.
  if (reference.form !== 'serializer')
    return resolveConstant({ ...lookup, reference: { ...reference, form: undefined } });
  reach(
    filesOfFirst(
      singularsOf(reference.name, snapshot).flatMap((name) => candidateNames(`${name}_serializer`, lookup)),
      snapshot,
    ),
  );
};

const childrenOf = (namespace: string, snapshot: Snapshot) => [
  ...new Set(snapshot.declared<string>(childrenKey(namespace)).map(({ value }) => value)),
];

/** The constants below a namespace that fit a path of segments, in which WILDCARD is any text. */
function matching(namespace: string, [segment, ...rest]: string[], snapshot: Snapshot): string[] {
  if (segment === undefined) return [namespace];
  const parts = fold(segment)
    .split(WILDCARD)
    .map((part) => part.replace(/\W/g, ''));
  const pattern = new RegExp(`^${parts.join('.*')}$`);
  return childrenOf(namespace, snapshot).flatMap((child) => {
    if (pattern.test(fold(lastName(child)))) {
      const found = matching(child, rest, snapshot);
      if (found.some((name) => filesDefining(name, snapshot).length > 0)) return found;
    }
    // A computed part may hold `::` itself.
    return segment.startsWith(WILDCARD) && filesDefining(child, snapshot).length === 0
      ? matching(child, [segment, ...rest], snapshot)
      : [];
  });
}

/** `"Providers::#{name}Service"` reaches each class that it could name. */
export const resolvePrefix: Resolver = ({ reference: { name, form }, site, snapshot, reach }) => {
  const written = namespaceOf(name.slice(0, name.indexOf(WILDCARD)));
  const own = form === 'on self' ? scopesOf(site.nesting, site.file, snapshot).at(-1) : undefined;
  const namespace =
    written === ''
      ? (own ?? '')
      : (resolveClass(written, site, snapshot) ?? constantLike(written.replace(/^::/, ''), snapshot));
  if (namespace === undefined) return;
  const segments = name.slice(written.length).replace(/^::/, '').split('::');
  reach(matching(namespace, segments, snapshot).flatMap((constant) => filesDefining(constant, snapshot)));
};
