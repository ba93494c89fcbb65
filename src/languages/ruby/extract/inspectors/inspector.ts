import type { CallNode } from '@ruby/prism/src/nodes.js';
import type { Place } from '../recorder.js';
import type { Walk } from '../visitor.js';

/** Recognises one idiom. It sees every call to one of its `methods` before the walk does. */
export interface Inspector {
  methods: string[];
  /** It sees the calls whose names match this too. */
  pattern?: RegExp;
  /** Returns `'visited'` when it has walked the call itself. */
  inspect(call: CallNode, place: Place, walk: Walk): 'visited' | void;
}
