import { argumentsOf, option, outcomesOf, recordNames } from '../syntax.js';
import { referByConvention } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** Active Model Serializers: `render json: @books` uses `BookSerializer`, unless the call names another. */
export const serializers: Inspector = {
  methods: ['render', 'respond_with'],
  inspect(call, place, walk) {
    const rendered = call.name === 'render' ? (option(call, 'json') ?? option(call, 'jsonapi')) : argumentsOf(call)[0];
    if (option(call, 'serializer') ?? option(call, 'each_serializer')) return;
    // `render json: BookSerializer.new(book)` already names its serializer.
    const records = outcomesOf(rendered)
      .map(recordNames)
      .filter((names) => !names.some((name) => name.endsWith('Serializer')));
    for (const names of records) referByConvention(names, 'Serializer', call, place, walk);
  },
};
