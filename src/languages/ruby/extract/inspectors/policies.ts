import { ArrayNode } from '@ruby/prism/src/nodes.js';
import { argumentsOf, literal, option, recordNames } from '../syntax.js';
import { referByConvention } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** These methods take the record as their second argument. */
const PERMISSION_CHECKS = ['allowed_to?', 'allowance_to', 'can?'];

/** Pundit and Action Policy: `authorize @book` runs `BookPolicy`, and `authorize [:admin, @book]` `Admin::BookPolicy`. */
export const policies: Inspector = {
  methods: [
    ...PERMISSION_CHECKS,
    'authorize',
    'authorize!',
    'authorized',
    'authorized_scope',
    'policy',
    'policy!',
    'policy_scope',
    'policy_scope!',
    'permitted_attributes',
    'authorize_with',
  ],
  inspect(call, place, walk) {
    const nodes = argumentsOf(call);
    // `Pundit.policy(user, book)` and `authorize_with(user, book, :show?)` take the user first.
    const takesUser = call.name === 'authorize_with' || recordNames(call.receiver)[0] === 'Pundit';
    const record = nodes[Number(takesUser || PERMISSION_CHECKS.includes(call.name))];
    const steps = record instanceof ArrayNode ? record.elements : [record];
    const namespace = steps
      .slice(0, -1)
      .map((step) => `${recordNames(step)[0]}/`)
      .join('');
    if (option(call, 'policy_class') ?? option(call, 'with')) return;
    // The last candidate is the record that the controller is named after.
    const own = /^(.*)Controller$/.exec(walk.definitions[place.owner]?.path.replace(/.*::/, '') ?? '')?.[1];
    const names = [...recordNames(steps.at(-1)), ...(own ? [own] : [])].map((name) => namespace + name);

    const rule = [...nodes, option(call, 'to')].map(literal).find((word) => word?.endsWith('?'));
    const isAction = call.name.startsWith('authorize') && place.member.kind === 'method' && !place.member.private;
    const policyMethod =
      rule ?? (isAction && !call.name.startsWith('authorized') ? `${place.member.name}?` : undefined);
    referByConvention(
      names,
      'Policy',
      call,
      place,
      walk,
      policyMethod === undefined ? undefined : ['new', policyMethod],
    );
  },
};
