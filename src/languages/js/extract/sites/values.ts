// From an expression to a term.
import { EMPTY, UNKNOWN, type ObjectTerm, type Ref } from '../../sites.js';
import { dottedName, keyOf, typeName, type Node, type NodeOf } from '../syntax.js';
import type { SiteBuilder } from './builder.js';
import { readCall, readElement, readLoad } from './calls.js';
import { readClass } from './classes.js';
import { bind, readFunction } from './functions.js';

function readGlobal(name: string, site: SiteBuilder): Ref {
  if (name === 'window') return site.add({ is: 'window' });
  return name === 'undefined' ? EMPTY : UNKNOWN;
}

function readObject(node: NodeOf<'ObjectExpression'>, expected: Ref, name: string | undefined, site: SiteBuilder): Ref {
  const object: ObjectTerm = { is: 'object', members: [], bases: [], open: true };
  for (const property of node.properties) {
    const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
    if (property.type === 'SpreadElement' || key === undefined) {
      site.read.value(property);
      // It may replace any member before it.
      object.members = object.members.map(([earlier]) => [earlier, UNKNOWN]);
      continue;
    }
    const value = site.read.value(property.value, site.member(expected, key), name && `${name}.${key}`);
    object.members.push([key, property.kind === 'init' ? value : UNKNOWN]);
    if (name === 'exports') site.noteBody(`exports.${key}`, key, property.value);
  }
  return site.add(object);
}

/** In JavaScript, `this.rate = …` declares a field. In TypeScript it gives a type to a field without one. */
function assignField(key: string, value: Ref, site: SiteBuilder): void {
  const self = site.sites.terms[site.frame.self];
  if (self?.is !== 'object') return;
  const field = self.members.find(([name]) => name === key);
  if (!site.sites.isTyped) self.members.push([key, value]);
  else if (field && site.unannotated.has(field[1])) site.assign(field[1], value);
}

function readAssignment({ left, right, operator }: NodeOf<'AssignmentExpression'>, site: SiteBuilder): Ref {
  if (left.type !== 'MemberExpression') {
    const value = site.read.value(right, left.type === 'Identifier' ? site.find(left.name) : undefined);
    bind(left, operator === '=' ? value : UNKNOWN, site);
    return value;
  }
  const [object, key] = [site.read.value(left.object), keyOf(left.property, left.computed)];
  if (key === undefined) {
    site.read.value(left.property);
    site.sites.patched.push(object);
    return site.read.value(right);
  }
  const written = dottedName(left)?.replace(/^module\.(?=exports\.)/, '') ?? '';
  const isExport = site.isTopLevel() && /^(module\.exports|exports\.[^.]+)$/.test(written);
  const expected = site.useMember(object, key, left.property, 'write');
  const value = site.read.value(
    right,
    site.sites.isTyped ? expected : UNKNOWN,
    isExport ? written.replace('module.', '') : undefined,
  );
  if (left.object.type === 'ThisExpression') assignField(key, value, site);
  if (isExport) {
    site.assign(site.declare(written), value);
    site.noteBody(written, key, right);
  }
  return value;
}

/** Undefined for any other kind of node. The caller then reads its children. */
export function readExpression(
  node: Node,
  expected: Ref,
  name: string | undefined,
  site: SiteBuilder,
): Ref | undefined {
  const { value, type } = site.read;
  switch (node.type) {
    case 'Identifier':
      return site.useName(node.name, node) ?? readGlobal(node.name, site);
    case 'Literal':
      return node.raw === 'null' ? EMPTY : UNKNOWN;
    case 'ThisExpression':
      return site.frame.self;
    case 'Super':
      return site.frame.base;
    case 'MemberExpression': {
      const [of, key] = [value(node.object), keyOf(node.property, node.computed)];
      const member = key === undefined ? undefined : site.useMember(of, key, node.property);
      // An `instanceof` test may have narrowed its type.
      if (member !== undefined) return site.find(dottedName(node) ?? '') ?? member;
      value(node.property);
      return site.derive({ is: 'content', of });
    }
    case 'ChainExpression':
    case 'TSNonNullExpression':
    case 'JSXExpressionContainer':
      return value(node.expression, expected);
    case 'TSSatisfiesExpression':
      return value(node.expression, type(node.typeAnnotation), name);
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const { typeAnnotation: annotation } = node;
      if (annotation.type === 'TSTypeReference' && typeName(annotation.typeName) === 'const')
        return value(node.expression, expected, name);
      const asserted = type(annotation);
      value(node.expression, asserted);
      return asserted;
    }
    case 'AwaitExpression':
      return site.derive({ is: 'awaited', of: value(node.argument) });
    case 'ConditionalExpression':
      value(node.test);
      return site.inBranch(() => site.either([value(node.consequent, expected), value(node.alternate, expected)]));
    case 'LogicalExpression': {
      const [left, right] = [value(node.left), site.inBranch(() => value(node.right, expected))];
      return node.operator === '&&' ? right : site.either([left, right]);
    }
    case 'ArrayExpression': {
      const wanted = site.derive({ is: 'content', of: expected });
      const elements = new Set(node.elements.map((each) => value(each, wanted)));
      return elements.has(UNKNOWN) ? UNKNOWN : site.container('list', site.either([...elements]));
    }
    case 'ObjectExpression':
      return readObject(node, expected, name, site);
    case 'AssignmentExpression':
      return readAssignment(node, site);
    case 'CallExpression':
    case 'NewExpression':
      return readCall(node, site);
    case 'TaggedTemplateExpression':
      site.noteCall(value(node.tag), keyOf(node.tag), [node.quasi, ...node.quasi.expressions], node);
      return value(node.quasi);
    case 'ImportExpression':
      return site.container('promise', readLoad(node.source, node, site));
    case 'JSXOpeningElement':
      return readElement(node, site);
    case 'ArrowFunctionExpression':
      return readFunction(node, site, { expected, name });
    case 'FunctionExpression':
      return readFunction(node, site, { expected, name, frame: { self: UNKNOWN, base: UNKNOWN } });
    case 'ClassExpression':
      return readClass(node, undefined, site);
    default:
      return undefined;
  }
}
