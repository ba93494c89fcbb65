import { RegularExpressionNode } from '@ruby/prism/src/nodes.js';
import type { Inflection } from '../../facts.js';
import { argumentsOf, literal, literals } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** The app's own rules for singulars. Its acronyms need no rule, since names are compared folded. */
export const inflections: Inspector = {
  methods: ['irregular', 'singular', 'uncountable'],
  inspect(call, _place, walk) {
    if (!call.receiver) return;
    const offer = (...rule: Inflection) => walk.declare('inflection', rule);
    const nodes = argumentsOf(call);
    const [first, second] = nodes.map(literal);
    if (call.name === 'uncountable') for (const word of nodes.flatMap(literals)) offer(`(^|_)${word}$`, '$&');
    else if (second === undefined) return;
    else if (call.name === 'irregular' && first !== undefined) offer(`${second}$`, first);
    else if (nodes[0] instanceof RegularExpressionNode)
      offer(nodes[0].unescaped.value, second.replace(/\\(\d)/g, '$$$1'));
    else if (first !== undefined) offer(first, second);
  },
};
