// The names under which the graph indexes a file, so that it can be found without reading every file's facts.
import { namesOfMember, type RubyFacts } from '../facts.js';

export const definitionKey = (method: string): string => `def ${method}`;

/** For a call on a value other than `self` or a constant. */
export const callKey = (method: string): string => `.${method}`;

/** Stands for a method's name that is computed in part. */
export const PATTERN = '<pattern>';

export function rubyMentions({ members, references, definitions, calls }: RubyFacts): Set<string> {
  const names = new Set<string>();
  if (definitions.some(({ generates }) => generates)) names.add(definitionKey(PATTERN));
  for (const member of members) {
    for (const name of member.namesOnSelf) names.add(name);
    for (const name of member.namesOnOthers) names.add(name);
    if (member.sendPatterns) names.add(PATTERN);
    const defined = member.kind === 'method' ? namesOfMember(member) : (member.symbols ?? []);
    for (const name of defined) names.add(definitionKey(name.replace(/^\./, '')));
  }
  for (const { name } of calls) names.add(callKey(name));
  for (const { kind, name, chain = [] } of references) {
    for (const method of chain) names.add(method);
    if (kind !== 'request' && name.includes('::')) for (const segment of name.split('::')) names.add(segment);
  }
  return names;
}
