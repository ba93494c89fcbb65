// One call of the routing DSL, with its arguments worked out.
import * as prism from '@ruby/prism/src/nodes.js';
import { WILDCARD, type Route, type RoutePrefix } from '../../facts.js';
import { inModule, joinNames, joinPaths } from '../../route-names.js';
import { argumentsOf, type Node } from '../syntax.js';
import type { RouteScope } from './scope.js';
import { isHash, isNothing, optionsIn, textOf, textsOf, valueOf } from './values.js';

export interface RouteSink {
  add(route: Omit<Route, 'line'>, node: Node): void;
  /** Notes a statement whose routes cannot be read. `names` is what their helpers may be called, with WILDCARD. */
  skip(names: string): void;
  draw(file: string, prefix: RoutePrefix): void;
  mount(app: string, path: string): void;
}

export interface Reader extends RouteSink {
  concerns: Map<string, Node[]>;
  read(nodes: Node[], scope: RouteScope): void;
}

export interface Statement {
  call: prism.CallNode;
  /** The arguments before the options. */
  nodes: Node[];
  texts: string[];
  options: Map<string, Node>;
  text(option: string): string | undefined;
}

export type Handler = (statement: Statement, scope: RouteScope, reader: Reader) => void;

export function statementOf(call: prism.CallNode, { variables, added }: RouteScope): Statement {
  const all = argumentsOf(call);
  const nodes = all.filter((node) => !isHash(valueOf(node, variables)));
  const options = new Map([...added, ...optionsIn(all.at(-1), variables)]);
  const texts = nodes.flatMap((node) => textsOf(node, variables));
  return { call, nodes, texts, options, text: (option) => textOf(options.get(option), variables) };
}

const OWN_OPTIONS = /^(path|as|module|controller|action|to|via|on|only|except|param|constraints|defaults|shallow\w*)$/;

/** Applies the options that `scope`, `namespace`, `resources` and a single route have in common. */
export function withOptions({ options, text }: Statement, scope: RouteScope): RouteScope {
  const { variables } = scope;
  const defaults = optionsIn(options.get('defaults'), variables);
  const pathNames = [...optionsIn(options.get('path_names'), variables)];
  const shallow = options.get('shallow');
  // Rails takes an option that it does not know for a default, unless it is a constraint.
  const others = [...options].flatMap(([key, value]) =>
    OWN_OPTIONS.test(key) || value instanceof prism.RegularExpressionNode ? [] : key,
  );
  return {
    ...scope,
    module: options.has(WILDCARD) ? WILDCARD : inModule(scope.module, text('module') ?? ''),
    controller: text('controller') ?? textOf(defaults.get('controller'), variables) ?? scope.controller,
    base: {
      path: joinPaths(scope.base.path, text('shallow_path')),
      as: joinNames(scope.base.as, text('shallow_prefix')),
    },
    isShallow: shallow ? !isNothing(shallow) : scope.isShallow,
    defaults: [...scope.defaults, ...defaults.keys(), ...others],
    pathNames: new Map([
      ...scope.pathNames,
      ...pathNames.map(([key, node]) => [key, textOf(node, variables) ?? key] as const),
    ]),
  };
}
