import { LocalVariableReadNode, SymbolNode, type AssocNode, type CallNode } from '@ruby/prism/src/nodes.js';
import { WILDCARD } from '../../facts.js';
import type { Place } from '../recorder.js';
import { argumentsOf, literal, option, outcomesOf, pairsOf, recordNames, template, type MaybeNode } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';

/** The strings that an expression may give, following one local variable. A fully computed one is WILDCARD. */
function namesIn(node: MaybeNode, { member }: Place): string[] {
  const valuesOf = (each: MaybeNode) =>
    outcomesOf((each instanceof LocalVariableReadNode && member.locals.get(each.name)) || each);
  return outcomesOf(node)
    .flatMap(valuesOf)
    .map((each) => template(each) ?? WILDCARD);
}

/** `partial: "books/line"` names a partial in any call or hash. */
export function inspectPair(pair: AssocNode, place: Place, walk: Walk): void {
  if (!/^(partial|spacer_template)$/.test(literal(pair.key) ?? '')) return;
  for (const name of namesIn(pair.value, place)) walk.refer(place, 'view', name, pair);
}

function referToLayouts(node: MaybeNode, call: CallNode, place: Place, walk: Walk): void {
  // In `layout :frame`, the method `frame` chooses the layout.
  const names = node instanceof SymbolNode ? [WILDCARD] : namesIn(node, place);
  const isOff = (at: number) => /^(false|nil|true)$/.test(walk.textOf(outcomesOf(node)[at] ?? call));
  for (const name of names.filter((_, at) => !isOff(at))) walk.refer(place, 'view', name, call, { form: 'layout' });
}

export const views: Inspector = {
  methods: ['render', 'render_to_string', 'partial!', 'array!', 'layout', 'mail'],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    referToLayouts(call.name === 'layout' ? first : option(call, 'layout'), call, place, walk);
    if (call.name === 'layout') return;
    const folder = literal(option(call, 'template_path'));
    const isPositional =
      !/^(mail|array!)$/.test(call.name) && (argumentsOf(call).length > 1 || pairsOf(call).length === 0);
    const given = ['template', 'action', 'template_name'].map((key) => option(call, key));
    const named = [...given, isPositional ? first : undefined].flatMap((node) => namesIn(node, place));
    for (const name of folder && named.length === 0 ? [place.member.name] : named)
      walk.refer(place, 'view', folder ? `${folder}/${name}` : name, call);

    const records = [isPositional ? first : undefined, option(call, 'partial') ?? option(call, 'collection')];
    for (const node of records.flatMap(outcomesOf).filter((each) => template(each) === undefined))
      if (recordNames(node).length > 0)
        walk.refer(place, 'view', recordNames(node).join(' '), call, { form: 'records' });
  },
};
