// The local names in scope, which hide top-level ones, and the written type of each.
import { annotationOf, classMadeBy, typeFrom, instanceOf, memberOf, NO_TYPE, type WrittenType } from './annotations.js';
import { keyOf, unwrapped, type MaybeNode, type Node } from './syntax.js';

export interface Local {
  written: WrittenType;
  /** The class in `const a = new A()`. Passing `a` to other code counts as a use of all the members of `A`. */
  made?: string;
  isRead?: true;
}

export interface Locals {
  find(name: string): Local | undefined;
  /** The text by which a name is hashed. A local is hashed by its position, so that renaming it is no change. */
  spell(name: string): string;
  enter(names: string[]): void;
  leave(names: string[]): void;
  /** `self` is the class whose instance `this` is. */
  typeOf(node: MaybeNode, self: string | undefined): WrittenType;
  /** Gives a pattern's names their types, from its annotation or else `value`. Returns the members that it reads. */
  bind(pattern: Node, value: WrittenType): WrittenType;
}

export function createLocals(): Locals {
  const names: string[] = [];
  const entries: Local[] = [];

  function find(name: string): Local | undefined {
    const at = names.lastIndexOf(name);
    return at === -1 ? undefined : entries[at];
  }

  function typeOf(wrapped: MaybeNode, self: string | undefined): WrittenType {
    const node = unwrapped(wrapped);
    switch (node?.type) {
      case 'Identifier':
        return find(node.name)?.written ?? NO_TYPE;
      case 'ThisExpression':
      case 'Super':
        return self ? instanceOf(self) : NO_TYPE;
      case 'TSAsExpression':
        return typeFrom(node.typeAnnotation);
      case 'MemberExpression': {
        const key = keyOf(node.property, node.computed);
        return key ? memberOf(typeOf(node.object, self), key) : NO_TYPE;
      }
      default: {
        const made = classMadeBy(node);
        return made && !find(made) ? instanceOf(made) : NO_TYPE;
      }
    }
  }

  function bind(pattern: Node, value: WrittenType): WrittenType {
    if (pattern.type === 'TSParameterProperty') return bind(pattern.parameter, value);
    if (pattern.type === 'AssignmentPattern') return bind(pattern.left, value);
    const annotation = annotationOf(pattern);
    const written = annotation ? typeFrom(annotation) : value;
    if (written.length === 0) return NO_TYPE;
    const local = pattern.type === 'Identifier' && find(pattern.name);
    if (local) local.written = written;
    if (pattern.type !== 'ObjectPattern') return NO_TYPE;
    return pattern.properties.flatMap((property) => {
      if (property.type === 'RestElement') return bind(property.argument, written);
      const key = keyOf(property.key, property.computed);
      const member = key ? memberOf(written, key) : NO_TYPE;
      return [...member, ...bind(property.value, member)];
    });
  }

  return {
    find,
    spell(name) {
      const at = names.lastIndexOf(name);
      return at === -1 ? name : `<${at}>`;
    },
    typeOf,
    bind,
    enter(added) {
      for (const name of added) {
        names.push(name);
        entries.push({ written: NO_TYPE });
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
