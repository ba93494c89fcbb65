import { constantPath } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** In a Phlex kit, `Card()` and `Components::Card()` render the class of that name. */
export const kitComponents: Inspector = {
  methods: [],
  pattern: /^[A-Z]/,
  inspect(call, place, walk) {
    const kit = call.receiver ? constantPath(call.receiver) : '';
    if (kit !== undefined)
      walk.refer(place, 'convention', kit ? `${kit}::${call.name}` : call.name, call, { form: '' });
  },
};
