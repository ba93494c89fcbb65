// What a symbol or a string means as the value of a model's attribute: `status: :paid`.
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import type { RubyClass, RubyModel } from './classes.js';
import { definitionsOf } from './methods.js';

/** Undefined unless the attribute is an enum whose values can be read, and no writer of the class's own converts them. */
export function enumOf(type: RubyClass, attribute: string): { file: string; values: string[] } | undefined {
  const [writer, ...others] = definitionsOf(type, 'instance', `${attribute}=`);
  const values = writer?.member.enums?.find(([name]) => name === attribute)?.[1];
  const isWrittenByHand = () =>
    type.parts().some(({ members }) => members.some(({ name }) => name === `${attribute}=`));
  return writer && values && others.length === 0 && !isWrittenByHand() ? { file: writer.file, values } : undefined;
}

/** `found` gives the file of the enum. A subclass may have an enum of its own for the same column. */
export function resolveEnumValue(
  owner: string,
  attribute: string,
  value: string,
  model: RubyModel,
): Resolution<string> {
  const type = model.classNamed(owner);
  const own = enumOf(type, attribute);
  if (!own) return UNKNOWN;
  if (own.values.includes(value)) return found(own.file);
  const mayHaveIt = (name: string) => enumOf(model.classNamed(name), attribute)?.values.includes(value) ?? true;
  return type.descendants().some(mayHaveIt) ? UNKNOWN : missing();
}
