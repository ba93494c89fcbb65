import type { CallNode } from '@ruby/prism/src/nodes.js';
import { argumentsOf, literal, option, recordNames } from '../syntax.js';
import type { Inspector } from './inspector.js';

const isRenderedOtherwise = (call: CallNode) =>
  ['partial', 'html', 'template', 'renderable'].some((key) => option(call, key));

/** `turbo_stream.replace @book` and `turbo_stream.append "list", @book` render the record's partial. */
export const turboStreams: Inspector = {
  methods: ['append', 'prepend', 'replace', 'update', 'before', 'after'],
  inspect(call, place, walk) {
    if (recordNames(call.receiver)[0] !== 'turbo_stream' || call.block || isRenderedOtherwise(call)) return;
    const names = argumentsOf(call).flatMap((node) => (literal(node) === undefined ? recordNames(node) : []));
    if (names.length > 0) walk.refer(place, 'view', names.join(' '), call, { form: 'records' });
  },
};

/** `broadcasts_to :shop` and `broadcast_append_later_to` render the model's own partial. */
export const broadcasts: Inspector = {
  methods: ['broadcasts', 'broadcasts_to'],
  pattern: /^broadcast_(append|prepend|replace|update|before|after|action|render)(_later)?(_to)?$/,
  inspect(call, place, walk) {
    const names = call.receiver ? recordNames(call.receiver) : [walk.definitions[place.owner]?.path ?? []].flat();
    if (names.length > 0 && !isRenderedOtherwise(call))
      walk.refer(place, 'view', names.join(' '), call, { form: 'records' });
  },
};
