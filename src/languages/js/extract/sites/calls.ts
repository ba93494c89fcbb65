// Calls, `new` and JSX elements.
import { INSTANCE } from '../../facts.js';
import { UNKNOWN, type Ref } from '../../sites.js';
import { dottedName, keyOf, stringOf, unwrapped, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import type { SiteBuilder } from './builder.js';
import { noteGuard } from './guards.js';
import { FRAMEWORK_CALLS, frameworkName, GLOBAL_TYPES } from './library.js';

type Call = NodeOf<'CallExpression' | 'NewExpression'>;

const PATCHING = /^(Object|Reflect)\.(assign|definePropert(y|ies)|setPrototypeOf|set)$/;

export function readLoad(specifier: MaybeNode, at: Node, site: SiteBuilder, isValue?: true): Ref {
  const text = stringOf(specifier);
  if (site.frame.mayFail) site.sites.optionalLoads.push(site.lineAt(at.start));
  site.read.value(specifier);
  return text === undefined ? UNKNOWN : site.add({ is: 'module', specifier: text, isValue });
}

function readCallee(callee: Node, site: SiteBuilder): Ref {
  if (callee.type === 'Super') return site.member(site.frame.base, 'constructor');
  const key = callee.type === 'MemberExpression' ? keyOf(callee.property, callee.computed) : undefined;
  if (callee.type !== 'MemberExpression' || key === undefined) return site.read.value(callee);
  const read = () => site.read.value(callee.object);
  const object = key === 'catch' ? site.scoped(read, { mayFail: true }) : read();
  return site.useMember(object, key, callee.property, 'call');
}

/** `Object.assign(a, …)`, `mixIn(A.prototype)`, and `extend(this)` in a constructor, may add members. */
function notePatches(node: Call, values: Ref[], site: SiteBuilder): void {
  values.forEach((value, at) => {
    const argument = node.arguments[at];
    const isOwn = argument?.type === 'ThisExpression' && site.frame.isConstructor && node.type === 'CallExpression';
    const isTarget =
      at === 0 &&
      (PATCHING.test(dottedName(node.callee) ?? '') || (isOwn && !dottedName(node.callee)?.endsWith('.bind')));
    if (isTarget || dottedName(argument)?.endsWith(`.${INSTANCE}`)) site.sites.patched.push(value);
  });
}

export function readCall(node: Call, site: SiteBuilder): Ref {
  const callee = unwrapped(node.callee);
  const written = dottedName(callee);
  if (written === 'require') return readLoad(node.arguments[0], node, site, true);
  if ('optional' in node && node.optional) noteGuard(callee, site.sites.guarded);
  const target = readCallee(callee, site);
  const made = node.type === 'NewExpression' ? site.instance(target) : undefined;
  const called = made === undefined ? target : site.member(made, 'constructor');
  const types = node.typeArguments?.params.map(site.read.type) ?? [];
  const values = node.arguments.map((each, at) =>
    site.read.value(each, site.derive({ is: 'parameter', of: called, at })),
  );

  const last = callee.type === 'MemberExpression' ? callee.property : callee;
  const label = callee.type === 'Super' ? site.frame.baseLabel : keyOf(last);
  if (!node.arguments.some(({ type }) => type === 'SpreadElement')) site.noteCall(called, label, node.arguments, last);
  const [[spiedOn = UNKNOWN], [, method]] = [values, node.arguments];
  const spied = label === 'spyOn' && stringOf(method);
  if (method && spied) site.useMember(spiedOn, spied, method);
  notePatches(node, values, site);

  const global =
    written && made !== undefined && site.find(written) === undefined ? GLOBAL_TYPES.get(written) : undefined;
  const meaning = global ?? FRAMEWORK_CALLS.get(frameworkName(written, site) ?? '');
  return meaning?.(site, types, values) ?? made ?? site.derive({ is: 'result', of: called });
}

function readTag(name: Node, site: SiteBuilder): Ref {
  if (name.type === 'JSXMemberExpression')
    return site.useMember(readTag(name.object, site), name.property.name, name.property);
  if (name.type !== 'JSXIdentifier') return UNKNOWN;
  return name.name === 'this' ? site.frame.self : (site.useName(name.name, name) ?? UNKNOWN);
}

/** An element calls its component with one argument. */
export function readElement({ name, attributes, typeArguments }: NodeOf<'JSXOpeningElement'>, site: SiteBuilder): Ref {
  const isIntrinsic = name.type === 'JSXIdentifier' && /^[a-z]/.test(name.name);
  const component = isIntrinsic ? UNKNOWN : readTag(name, site);
  site.noteCall(component, keyOf(name.type === 'JSXMemberExpression' ? name.property : name), 'props', name);
  site.read.type(typeArguments);
  const props = site.derive({ is: 'parameter', of: component, at: 0 });
  for (const each of attributes) {
    if (each.type === 'JSXAttribute') site.read.value(each.value, site.member(props, keyOf(each.name) ?? ''));
    else site.read.value(each.argument);
  }
  return UNKNOWN;
}
