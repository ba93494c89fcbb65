// Functions, their parameters, and the patterns that bind names.
import { typeKey, UNKNOWN, type FunctionTerm, type Ref } from '../../sites.js';
import { annotationOf } from '../annotations.js';
import { parametersOf } from '../signatures.js';
import { boundNames, keyOf, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import type { Frame, SiteBuilder } from './builder.js';

type TypeParameters = NodeOf<'TSTypeParameterDeclaration'> | null | undefined;

/** A type parameter stands for its constraint. */
export function declareTypeParameters(node: TypeParameters, site: SiteBuilder): void {
  const variables = node?.params.map(({ name }) => site.declare(typeKey(name.name))) ?? [];
  node?.params.forEach((parameter, at) => {
    site.assign(variables[at], site.read.type(parameter.constraint));
    site.read.type(parameter.default);
  });
}

function bindProperties({ properties }: NodeOf<'ObjectPattern'>, value: Ref, site: SiteBuilder): void {
  for (const property of properties) {
    const key = property.type === 'Property' ? keyOf(property.key, property.computed) : undefined;
    if (property.type === 'RestElement') bind(property.argument, UNKNOWN, site);
    else if (key === undefined) {
      site.read.value(property.key);
      bind(property.value, UNKNOWN, site);
    } else {
      // A default allows for a missing member, and so does a name that is never used.
      const [local] = property.value.type === 'Identifier' ? boundNames(property.value) : [];
      if (property.value.type === 'AssignmentPattern' || (local && !site.isSpelledTwice(local)))
        site.sites.tested.push(key);
      bind(property.value, site.useMember(value, key, property.key), site);
    }
  }
}

/** Gives a value to the names of a pattern, which are declared already. */
export function bind(pattern: MaybeNode, value: Ref, site: SiteBuilder): void {
  switch (pattern?.type) {
    case 'Identifier': {
      const variable = site.find(pattern.name);
      return site.annotated.has(variable) ? undefined : site.assign(variable, value);
    }
    case 'ObjectPattern':
      return bindProperties(pattern, value, site);
    case 'ArrayPattern':
      return pattern.elements.forEach((element, at) => bind(element, site.member(value, String(at)), site));
    case 'AssignmentPattern':
      site.read.value(pattern.right, value);
      return bind(pattern.left, value, site);
    case 'RestElement':
      return bind(pattern.argument, UNKNOWN, site);
    case 'TSParameterProperty':
      return bind(pattern.parameter, value, site);
    default:
      site.read.value(pattern);
  }
}

/** Like `bind`, where the pattern declares its names with an annotation. */
export function bindAnnotated(pattern: Node, type: Ref, site: SiteBuilder): void {
  bind(pattern, type, site);
  for (const name of boundNames(pattern)) site.annotated.add(site.find(name));
}

interface Callable {
  params: Node[];
  typeParameters?: TypeParameters;
  returnType?: MaybeNode;
  body?: MaybeNode;
  async?: boolean;
  generator?: boolean;
}

interface Setting {
  /** The function type that the context expects. A parameter with no annotation takes its type from there. */
  expected?: Ref;
  name?: string;
  frame?: Partial<Frame>;
}

export function readFunction(
  node: Callable,
  site: SiteBuilder,
  { expected = UNKNOWN, name, frame }: Setting = {},
): Ref {
  const term: FunctionTerm = { is: 'function', name, parameters: [], returns: UNKNOWN };
  const parameters = parametersOf(node);
  if (name) term.parameterNames = parameters.map((each) => boundNames(each).join());

  function readParameter(parameter: Node, at: number) {
    if ('decorators' in parameter) for (const decorator of parameter.decorators ?? []) site.read.value(decorator);
    const annotation = annotationOf(parameter);
    const type = annotation ? site.read.type(annotation) : site.derive({ is: 'parameter', of: expected, at });
    (annotation ? bindAnnotated : bind)(parameter, type, site);
    if (parameter.type === 'RestElement') term.rest = type;
    else term.parameters.push(type);
  }

  function readBody(body: Node, declared: Ref | undefined): Ref {
    const wanted = declared ?? site.derive({ is: 'result', of: expected });
    const expectedReturn = node.async ? site.derive({ is: 'awaited', of: wanted }) : wanted;
    const returns = site.either([]);
    Object.assign(site.frame, { returns, expectedReturn });
    const value = site.read.value(body, expectedReturn);
    if (body.type !== 'BlockStatement') site.assign(returns, value);
    if (node.generator) return UNKNOWN;
    return node.async ? site.container('promise', site.derive({ is: 'awaited', of: returns })) : returns;
  }

  site.scoped(
    () => {
      declareTypeParameters(node.typeParameters, site);
      const self = node.params.find((each) => !parameters.includes(each));
      if (self) site.frame.self = site.read.type(annotationOf(self));
      for (const each of parameters.flatMap(boundNames)) site.declare(each);
      parameters.forEach(readParameter);
      const declared = node.returnType ? site.read.type(node.returnType) : undefined;
      const inferred = node.body ? readBody(node.body, declared) : UNKNOWN;
      term.returns = declared ?? inferred;
    },
    { isConstructor: false, ...frame },
  );
  return site.add(term);
}
