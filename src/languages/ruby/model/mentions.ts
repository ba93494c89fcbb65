// The names under which the graph indexes a file, so that it can be found without reading every file's facts.
import { namesOfMember, TOP_LEVEL, type RubyFacts } from '../facts.js';
import { lastName } from '../names.js';

export const definitionKey = (method: string): string => `def ${method}`;

/** For a method that some class makes private or protected. */
export const hiddenKey = (method: string): string => `private ${method}`;

/** The classes and modules whose methods every object or every class has. */
export const UNIVERSAL_OWNER = /^(Object|Kernel|BasicObject|Module|Class)$/;

/** For a method that unrelated classes may get: one of those, of a module, or of the top level. */
export const sharedKey = (method: string): string => `shared ${method}`;

/** For a call on a value other than `self` or a constant. */
export const callKey = (method: string): string => `.${method}`;

/** Stands for a method's name that is computed in part. */
export const PATTERN = '<pattern>';

/** For the definition of a constant, by its last name. */
export const constantMention = (name: string): string => `const ${name}`;
export const TOP_LEVEL_VALUE = '<top-level value>';
export const CONSTANT_MAKER = '<constant maker>';

/** Stands for a model that ignores columns. */
export const IGNORED_COLUMNS = '<ignored columns>';

/** Stands for any name of a Stimulus controller, action or target. */
export const STIMULUS = '<stimulus>';

/** `title` for the key `bills.show.title`. */
export const lastSegmentOf = (key: string): string => key.replace(/.*\./s, '');

/** For a translation, by the last segment of its key. */
export const translationKey = (segment: string): string => `t ${segment}`;

export function rubyMentions(facts: RubyFacts): Set<string> {
  const { members, references, definitions, calls, constantMakers, translations = [] } = facts;
  const names = new Set<string>();
  if (constantMakers) names.add(CONSTANT_MAKER);
  for (const { kind, path, within } of definitions) {
    if (kind !== 'patch' && kind !== 'singleton') names.add(constantMention(lastName(path)));
    if (kind === 'constant' && within === TOP_LEVEL) names.add(TOP_LEVEL_VALUE);
  }
  if (definitions.some(({ generates }) => generates)) names.add(definitionKey(PATTERN));
  if (definitions.some(({ ignoredColumns }) => ignoredColumns)) names.add(IGNORED_COLUMNS);
  for (const member of members) {
    for (const name of member.namesOnSelf) names.add(name);
    for (const name of member.namesOnOthers) names.add(name);
    if (member.sendPatterns) names.add(PATTERN);
    const defined = member.kind === 'method' ? namesOfMember(member) : (member.symbols ?? []);
    const owner = definitions[member.owner];
    const mayBeShared = owner?.kind !== 'class' || UNIVERSAL_OWNER.test(lastName(owner.path));
    for (const name of defined.map((each) => each.replace(/^\./, ''))) {
      names.add(definitionKey(name));
      if (member.private || member.protected) names.add(hiddenKey(name));
      if (mayBeShared) names.add(sharedKey(name));
    }
  }
  for (const { hides = [] } of definitions) for (const label of hides) names.add(hiddenKey(label.slice(1)));
  for (const { key } of translations) names.add(translationKey(lastSegmentOf(key)));
  for (const { name } of calls) names.add(callKey(name));
  for (const { kind, name, chain = [] } of references) {
    if (kind === 'stimulus') names.add(STIMULUS);
    for (const method of chain) names.add(method);
    if (kind !== 'request' && name.includes('::')) for (const segment of name.split('::')) names.add(segment);
  }
  return names;
}
