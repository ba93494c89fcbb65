import { WILDCARD } from '../../facts.js';
import type { Inspector } from './inspector.js';

const DEVISE_PAGES = ['sessions', 'registrations', 'passwords', 'confirmations', 'unlocks', 'invitations'];

/** Devise's own controllers and mailer render the app's views in `devise/`. */
export const devise: Inspector = {
  methods: ['devise_for', 'devise'],
  inspect(call, place, walk) {
    if (call.receiver) return;
    const isModel = call.name === 'devise';
    for (const folder of isModel ? ['mailer'] : DEVISE_PAGES)
      walk.refer(place, 'view', `devise/${folder}/${WILDCARD}`, call, { form: isModel ? 'guess' : 'route' });
  },
};
