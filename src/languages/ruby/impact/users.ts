// The lines on which a file uses the symbols that `find_users` is asked about.
import type { Comparison } from '../../language.js';
import type { CallSite, RubySites } from '../facts.js';
import { namesFor } from '../idioms.js';
import { modelOf } from '../model/classes.js';
import { overridesOf, resolveMethod } from '../model/methods.js';
import { isObjectType, receiverOf } from '../model/types.js';
import { lastName } from '../names.js';

export function linesUsing(
  facts: RubySites,
  symbols: string[],
  file: string,
  { after, changes }: Comparison,
): number[] {
  const names = symbols.flatMap(namesFor);
  const model = modelOf(after, after.node(file)?.role === 'test');
  const isAskedAbout = (part: { file: string }) => changes.some((change) => change.file === part.file);

  /** Whether the call goes to a method of the same name in an unrelated class. */
  function callsUnrelatedClass(site: CallSite): boolean {
    const receiver = receiverOf({ file, facts }, site, model.snapshot);
    if (!isObjectType(receiver)) return receiver.kind === 'gem' && site.receiver.chain.length === 0;
    const { parts, extensions } = model.classNamed(receiver.name);
    const isRelated = [...parts(), ...extensions(), ...overridesOf(receiver, site.name, model)].some(isAskedAbout);
    return !isRelated && resolveMethod(receiver, site.name, model).status === 'found';
  }

  const uses = [
    ...facts.sites.filter((site) => !site.columnOf && names.includes(site.name) && !callsUnrelatedClass(site)),
    ...facts.references.filter(({ name }) => names.includes(lastName(name))),
  ];
  return uses.map(({ line }) => line);
}
