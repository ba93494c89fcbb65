import { ArrayNode, StringNode } from '@ruby/prism/src/nodes.js';
import { argumentsOf, constantPath, literal, option } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** `field :book, "Types::BookType"`, also as `"[Types::BookType]"` and `["Types::BookType"]`. */
export const graphqlTypes: Inspector = {
  methods: ['field', 'argument', 'type', 'possible_types', 'implements', 'payload_type'],
  inspect(call, place, walk) {
    if (call.receiver || place.member.kind !== 'body') return;
    const field = call.name === 'field' ? literal(argumentsOf(call)[0]) : undefined;
    const named = ['resolver', 'mutation', 'subscription'].map((key) => constantPath(option(call, key))).find(Boolean);
    if (field !== undefined)
      walk.fields.push({
        owner: place.owner,
        name: field,
        resolver: named ?? literal(option(call, 'resolver_method')) ?? field,
      });
    const given = /^(field|argument)$/.test(call.name)
      ? [argumentsOf(call)[1], option(call, 'type'), option(call, 'loads')]
      : argumentsOf(call);
    for (const node of given.flatMap((each) => (each instanceof ArrayNode ? each.elements : [each]))) {
      const name =
        node instanceof StringNode
          ? /^\[*((?:::)?[A-Z]\w*(?:::\w+)+|[A-Z]\w*Type)[\]!]*$/.exec(node.unescaped.value)?.[1]
          : undefined;
      if (node && name !== undefined) walk.refer(place, 'reflection', name, node);
    }
  },
};
