// The names by which a walk, or the search for broken references, finds a file without reading its facts.
import { namesOfMember, type RubyFacts } from '../facts.js';

export const definitionOf = (method: string): string => `def ${method}`;

/** For a call on a receiver of unknown class. */
export const messageOf = (method: string): string => `.${method}`;

/** Stands for a method's name that is computed in part. */
export const PATTERN = '<pattern>';

export function rubyMentions({ members, references, definitions, messages }: RubyFacts): Set<string> {
  const names = new Set<string>();
  if (definitions.some(({ generates }) => generates)) names.add(definitionOf(PATTERN));
  for (const member of members) {
    for (const name of member.calls) names.add(name);
    for (const name of member.sends) names.add(name);
    if (member.patterns) names.add(PATTERN);
    const defined = member.kind === 'method' ? namesOfMember(member) : (member.symbols ?? []);
    for (const name of defined) names.add(definitionOf(name.replace(/^\./, '')));
  }
  for (const message of messages) names.add(messageOf(message.slice(message.indexOf('.') + 1)));
  for (const { kind, name, calls = [] } of references) {
    for (const method of calls) names.add(method);
    if (kind !== 'request' && name.includes('::')) for (const segment of name.split('::')) names.add(segment);
  }
  return names;
}
