import { argumentsOf, option, recordNames } from '../syntax.js';
import { referByConvention } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** Draper: `book.decorate` and `decorates_assigned :book` make a `BookDecorator`. */
export const decorators: Inspector = {
  methods: ['decorate', 'decorates_assigned', 'decorates_association', 'decorates_associations'],
  inspect(call, place, walk) {
    const records = call.name === 'decorate' && call.receiver ? [call.receiver] : argumentsOf(call);
    for (const record of option(call, 'with') ? [] : records)
      referByConvention(recordNames(record), 'Decorator', call, place, walk);
  },
};
