import type { Snapshot } from '../../../../graph/snapshot.js';
import { memberAt, type Association } from '../../facts.js';
import { camelize, namespaceOf, qualify } from '../../names.js';
import { ancestorsOf, filesDefining, resolveClass, scopesOf } from '../constants.js';
import { singularsOf } from '../inflect.js';
import { constantLike, type Resolver } from './resolver.js';

/** With an empty `model`, the key means that some model has an association of this name. */
export const associationKey = (model: string, name: string): string => `association:${model}#${name}`;

const MAX_THROUGH = 5;

/** Active Record tries a class name in the model, then in each namespace around it. */
function findModel(names: string[], model: string, snapshot: Snapshot): string | undefined {
  for (let namespace = model; ; namespace = namespaceOf(namespace)) {
    for (const name of names) {
      const path = name.startsWith('::') ? name.slice(2) : qualify(namespace, name);
      const found = constantLike(path, snapshot) ?? resolveClass(`::${path}`, { file: '', nesting: [] }, snapshot);
      if (found !== undefined && filesDefining(found, snapshot).length > 0) return found;
    }
    if (namespace === '') return undefined;
  }
}

/** The first of these associations that a model has, and the ancestor that declares it. */
export function findAssociation(owner: string, names: string[], snapshot: Snapshot) {
  const declared = names.filter((name) => snapshot.isDeclared(associationKey('', name)));
  for (const model of declared.length > 0 ? ancestorsOf(owner, snapshot) : []) {
    const [first] = declared.flatMap((name) => snapshot.declared<Association>(associationKey(model, name)));
    if (first) return { association: first.value, model };
  }
  return undefined;
}

export function targetOf(association: Association, model: string, snapshot: Snapshot, hops = 0): string | undefined {
  const { name, many, className, through, source } = association;
  if (className !== undefined) return findModel([className], model, snapshot);
  const names = source === undefined ? [name, ...singularsOf(name, snapshot)] : [source];
  const link = through !== undefined && hops < MAX_THROUGH ? findAssociation(model, [through], snapshot) : undefined;
  const middle = link && targetOf(link.association, model, snapshot, hops + 1);
  const onward = middle === undefined ? undefined : findAssociation(middle, names, snapshot);
  if (onward && middle) return targetOf(onward.association, middle, snapshot, hops + 1);
  return findModel((many ? singularsOf(source ?? name, snapshot) : [source ?? name]).map(camelize), model, snapshot);
}

export const resolveAssociation: Resolver = ({ reference, facts, site, snapshot, reach, fail }) => {
  const { name, form } = reference;
  const model = scopesOf(site.nesting, site.file, snapshot).at(-1) ?? '';
  const association = facts.associations?.find(
    (each) => each.name === name && each.owner === memberAt(facts, reference).owner,
  );
  if (association?.polymorphic) return reach(snapshot.filesDeclaring(`polymorphic:${name}`));
  const target =
    form === 'class name' || !association ? findModel([name], model, snapshot) : targetOf(association, model, snapshot);
  if (target === undefined) fail("the association's class is not in the repository");
  else reach(filesDefining(target, snapshot));
};
