import { RegularExpressionNode } from '@ruby/prism/src/nodes.js';
import type { Inflection } from '../../facts.js';
import { argumentsOf, literal, literals } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** The app's own rules for singulars. Acronyms need no rule, because names are compared without case or underscores. */
export const inflections: Inspector = {
  methods: ['irregular', 'singular', 'uncountable'],
  inspect(call, _place, walk) {
    if (!call.receiver) return;
    const declare = (...rule: Inflection) => walk.declare('inflection', rule);
    const nodes = argumentsOf(call);
    const [first, second] = nodes.map(literal);
    if (call.name === 'uncountable') for (const word of nodes.flatMap(literals)) declare(`(^|_)${word}$`, '$&');
    else if (second === undefined) return;
    else if (call.name === 'irregular' && first !== undefined) declare(`${second}$`, first);
    else if (nodes[0] instanceof RegularExpressionNode)
      declare(nodes[0].unescaped.value, second.replace(/\\(\d)/g, '$$$1'));
    else if (first !== undefined) declare(first, second);
  },
};
