// The local names in scope, which hide top-level ones, and what each is known to hold.
import { annotationOf, classMadeBy, heldByType, instanceOf, memberOf, NOTHING, type Holding } from './annotations.js';
import { keyOf, unwrapped, type MaybeNode, type Node } from './syntax.js';

export interface Local {
  holding: Holding;
  /** The class of which it holds a new instance. To hand that on is to use all its members. */
  made?: string;
  isRead?: true;
}

export interface Locals {
  find(name: string): Local | undefined;
  /** How a name is hashed: a local by its place among those in scope, so that to rename it is no change. */
  spell(name: string): string;
  enter(names: string[]): void;
  leave(names: string[]): void;
  /** `self` is the class whose instance `this` is. */
  heldBy(node: MaybeNode, self: string | undefined): Holding;
  /** Gives a pattern's names what they hold, by its annotation or else by `value`. Returns the members that it reads. */
  bind(pattern: Node, value: Holding): Holding;
}

export function createLocals(): Locals {
  const names: string[] = [];
  const entries: Local[] = [];

  function find(name: string): Local | undefined {
    const at = names.lastIndexOf(name);
    return at === -1 ? undefined : entries[at];
  }

  function heldBy(wrapped: MaybeNode, self: string | undefined): Holding {
    const node = unwrapped(wrapped);
    switch (node?.type) {
      case 'Identifier':
        return find(node.name)?.holding ?? NOTHING;
      case 'ThisExpression':
      case 'Super':
        return self ? instanceOf(self) : NOTHING;
      case 'TSAsExpression':
        return heldByType(node.typeAnnotation);
      case 'MemberExpression': {
        const key = keyOf(node.property, node.computed);
        const holding = key ? heldBy(node.object, self) : NOTHING;
        return holding.length > 0 ? memberOf(holding, key!) : NOTHING;
      }
      default: {
        const made = classMadeBy(node);
        return made && !find(made) ? instanceOf(made) : NOTHING;
      }
    }
  }

  function bind(pattern: Node, value: Holding): Holding {
    if (pattern.type === 'TSParameterProperty') return bind(pattern.parameter, value);
    if (pattern.type === 'AssignmentPattern') return bind(pattern.left, value);
    const annotation = annotationOf(pattern);
    const holding = annotation ? heldByType(annotation) : value;
    if (holding.length === 0) return NOTHING;
    const local = pattern.type === 'Identifier' && find(pattern.name);
    if (local) local.holding = holding;
    if (pattern.type !== 'ObjectPattern') return NOTHING;
    return pattern.properties.flatMap((property) => {
      if (property.type === 'RestElement') return bind(property.argument, holding);
      const key = keyOf(property.key, property.computed);
      const member = key ? memberOf(holding, key) : NOTHING;
      return [...member, ...bind(property.value, member)];
    });
  }

  return {
    find,
    spell(name) {
      const at = names.lastIndexOf(name);
      return at === -1 ? name : `<${at}>`;
    },
    heldBy,
    bind,
    enter(added) {
      for (const name of added) {
        names.push(name);
        entries.push({ holding: NOTHING });
      }
    },
    leave(added) {
      for (let left = added.length; left > 0; left--) {
        names.pop();
        entries.pop();
      }
    },
  };
}
