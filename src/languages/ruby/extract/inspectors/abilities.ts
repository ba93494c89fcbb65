import { singularize, underscore } from 'inflection';
import { camelize, lastName } from '../../names.js';
import type { Place } from '../recorder.js';
import { argumentsOf, literal, option, recordNames } from '../syntax.js';
import { referByConvention } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** A rule names its subject as a class or as a symbol: `Note`, `:note` or `:notes`. */
function noteSubject(name: string, { member }: Place): void {
  const word = underscore(lastName(name));
  for (const each of [word, singularize(word), camelize(singularize(word))]) member.passes.add(each);
}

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
  inspect(call, place, walk) {
    referByConvention(['Ability'], '', call, place, walk, ['new']);
    if (/^(can\?|cannot\?|authorize!)$/.test(call.name))
      for (const name of recordNames(argumentsOf(call)[1])) noteSubject(name, place);
    const resource = /(\w+)Controller$/.exec(walk.definitions[place.owner]?.path ?? '')?.[1];
    const named = literal(argumentsOf(call)[0]) ?? literal(option(call, 'class'));
    if (call.name.endsWith('_resource')) for (const name of [resource, named]) if (name) noteSubject(name, place);
  },
};
