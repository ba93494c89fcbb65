// The built-in and framework types that commonly wrap a class's instances, such as `Array`, `Promise` and `useRef`.
import { INSTANCE } from '../../facts.js';
import { UNKNOWN, type ContainerKind, type Ref } from '../../sites.js';
import type { SiteBuilder } from './builder.js';

/** `types` are the type arguments, and `values` the arguments of a call. */
type Meaning = (site: SiteBuilder, types: Ref[], values: Ref[]) => Ref;

const containerOf =
  (kind: ContainerKind, at = 0): Meaning =>
  (site, types) =>
    site.container(kind, types[at] ?? UNKNOWN);
const same: Meaning = (_, [first = UNKNOWN]) => first;
const component: Meaning = (site, [props = UNKNOWN]) =>
  site.add({ is: 'function', parameters: [props], returns: UNKNOWN });

const table = (rows: [names: string, Meaning][]) =>
  new Map(rows.flatMap(([names, meaning]) => names.split(' ').map((name) => [name, meaning] as const)));

export const GLOBAL_TYPES = table([
  ['Array ReadonlyArray Set ReadonlySet Iterable', containerOf('list')],
  ['Map ReadonlyMap WeakMap Record', containerOf('map', 1)],
  ['Promise PromiseLike', containerOf('promise')],
  ['Partial Required Readonly NonNullable', same],
  ['Awaited', (site, [of = UNKNOWN]) => site.derive({ is: 'awaited', of })],
  ['ReturnType', (site, [of = UNKNOWN]) => site.derive({ is: 'result', of })],
  ['InstanceType', (site, [of = UNKNOWN]) => site.instance(of)],
]);

export const FRAMEWORK_TYPES = table([
  ['FC FunctionComponent', component],
  ['RefObject MutableRefObject', containerOf('ref')],
  ['PropsWithChildren', same],
]);

export const FRAMEWORK_CALLS = table([
  ['useRef createRef', (site, [type], [value]) => site.container('ref', type ?? value ?? UNKNOWN)],
  ['createContext', containerOf('context')],
  ['useContext', (site, _, [of = UNKNOWN]) => site.derive({ is: 'content', of })],
  ['useMemo', (site, [type], [of = UNKNOWN]) => type ?? site.derive({ is: 'result', of })],
  ['useState', (site, [type = UNKNOWN]) => site.add({ is: 'object', members: [['0', type]], bases: [], open: true })],
  ['inject', (site, _, [of = UNKNOWN]) => site.instance(of)],
]);

const FRAMEWORKS = /^(react|preact(\/\w+)?|@angular\/core)$/;

/** `useRef` for `useRef` or `React.useRef`, if that is the framework's. */
export function frameworkName(written: string | undefined, site: SiteBuilder): string | undefined {
  const [root = '', member] = written?.split('.') ?? [];
  const isGlobal = root === 'React' && site.find(root) === undefined;
  return isGlobal || FRAMEWORKS.test(site.importedFrom.get(root) ?? '') ? (member ?? root) : undefined;
}

const COMPONENT_MEMBERS = 'constructor state context refs updater setState forceUpdate base'.split(' ');
const ERROR_MEMBERS = 'constructor name message stack cause captureStackTrace stackTraceLimit'.split(' ');

/** A superclass from outside the repository whose members are all known. */
export function knownSuperclass(written: string | undefined, types: Ref[], site: SiteBuilder): Ref | undefined {
  const isComponent = /^(Pure)?Component$/.test(frameworkName(written, site) ?? '');
  const isError = written === 'Error' && site.find(written) === undefined;
  if (!isComponent && !isError) return undefined;
  const members = (isError ? ERROR_MEMBERS : COMPONENT_MEMBERS).map((name): [string, Ref] => [name, UNKNOWN]);
  const props: [string, Ref][] = isError ? [] : [['props', types[0] ?? UNKNOWN]];
  const instance = site.add({ is: 'object', members: [...members, ...props], bases: [] });
  return site.add({ is: 'object', members: [...members, [INSTANCE, instance]], bases: [] });
}
