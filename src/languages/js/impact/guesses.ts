// The likely users of a member that has too many candidates to parse them all.
import type { Snapshot } from '../../../graph/snapshot.js';
import { CONSTRUCTOR, INSTANCE, instanceMemberIn, lastNameOf, MAX_CONDITIONS, rootOf } from '../facts.js';
import { soleDefiner } from '../link/method-edges.js';
import type { Model } from '../model/index.js';
import { indexModule } from '../model/module-index.js';
import type { Reference } from '../model/references.js';
import type { Definition } from '../model/values.js';

/** `cart` for `Cart`, and the fields and props that are declared to hold a `Cart` or one of its subclasses. */
function holdersOf({ file, name }: Definition, model: Model): string[] {
  const { files, names } = model.candidatesFor({ file, name: `${rootOf(name)}.${CONSTRUCTOR}` });
  const aliases = [...files].flatMap((each) => model.factsOf(each)?.aliases ?? []);
  const fields = aliases.filter(([, path]) => names.has(rootOf(path)) && path === `${rootOf(path)}.${INSTANCE}`);
  const variables = [...names].map((each) => each.charAt(0).toLowerCase() + each.slice(1));
  return [...variables, ...fields.map(([alias]) => lastNameOf(alias))].filter((each) => each !== INSTANCE);
}

/** Those of `files` that spell a holder of the class too, or all if no other class has the method. A guess stops there. */
export function guessedReferences(target: Definition, files: string[], model: Model, snapshot: Snapshot): Reference[] {
  const member = instanceMemberIn(target.name);
  if (member === undefined || files.length === 0) return [];
  const isOwn = soleDefiner(member, snapshot) === target.file;
  const holders = isOwn ? [] : [...new Set(holdersOf(target, model))];
  const spellsHolder = (file: string) => {
    const facts = model.factsOf(file);
    return !!facts && holders.some(indexModule(facts).spells);
  };
  return files.filter((file) => isOwn || spellsHolder(file)).map((file) => ({ file, conditions: MAX_CONDITIONS }));
}
