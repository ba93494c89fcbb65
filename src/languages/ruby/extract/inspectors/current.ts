import type { CallNode } from '@ruby/prism/src/nodes.js';
import type { Definition } from '../../facts.js';
import { addMethod, noteBranch } from '../definitions.js';
import { argumentsOf, literal } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** Unlike a model's `attribute`, this one takes any number of names. */
export const isCurrentAttribute = (call: CallNode, owner: Definition | undefined): boolean =>
  call.name === 'attribute' && !call.receiver && !!owner?.superclass?.endsWith('CurrentAttributes');

/** Each name in `attribute :user, :account` is a member of its own, so that adding one leaves the others as they were. */
export const currentAttributes: Inspector = {
  methods: ['attribute'],
  inspect(call, place, walk) {
    const nodes = argumentsOf(call);
    const names = nodes.flatMap((node) => literal(node) ?? []);
    if (place.member.kind !== 'body' || names.length === 0 || !isCurrentAttribute(call, walk.definitions[place.owner]))
      return;
    for (const name of names) {
      noteBranch(place, name);
      const member = addMethod(name, false, place, walk);
      Object.assign(member, { macro: `attribute :${name}`, otherNames: [`${name}=`, `.${name}`, `.${name}=`] });
      for (const node of nodes) if (literal(node) === undefined) walk.visit(node, { ...place, member });
    }
    return 'visited';
  },
};
