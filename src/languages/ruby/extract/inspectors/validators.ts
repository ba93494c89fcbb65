import { literal, pairsOf } from '../syntax.js';
import type { Inspector } from './inspector.js';

const OPTIONS = new Set(['if', 'unless', 'on', 'except_on', 'allow_nil', 'allow_blank', 'strict', 'message']);

/** `validates :email, email_format: true` runs an `EmailFormatValidator`. */
export const validators: Inspector = {
  methods: ['validates', 'validates!'],
  inspect(call, place, walk) {
    for (const pair of pairsOf(call)) {
      const key = literal(pair.key);
      if (key !== undefined && !OPTIONS.has(key)) walk.refer(place, 'validator', `${key}_validator`, pair);
    }
  },
};
