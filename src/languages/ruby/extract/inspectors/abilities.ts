import { referByConvention } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** CanCanCan asks the app's `Ability`. */
export const abilities: Inspector = {
  methods: [
    'load_and_authorize_resource',
    'authorize_resource',
    'load_resource',
    'authorize!',
    'can?',
    'cannot?',
    'current_ability',
  ],
  inspect: (call, place, walk) => referByConvention(['Ability'], '', call, place, walk, ['new']),
};
