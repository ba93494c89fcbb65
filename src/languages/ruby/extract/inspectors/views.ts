import { LocalVariableReadNode, SymbolNode, type AssocNode, type CallNode } from '@ruby/prism/src/nodes.js';
import { TOP_LEVEL, WILDCARD, type Render } from '../../facts.js';
import type { Place } from '../recorder.js';
import {
  argumentsOf,
  constantPath,
  entriesOf,
  isSelf,
  literal,
  option,
  outcomesOf,
  pairsOf,
  recordNames,
  template,
  type MaybeNode,
} from '../syntax.js';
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

const PARTIAL_KEY = /^(partial|spacer_template)$/;

/** `partial: "books/line"` names a partial in any call or hash. */
export function inspectPair(pair: AssocNode, place: Place, walk: Walk): void {
  if (!PARTIAL_KEY.test(literal(pair.key) ?? '') || walk.claimed.has(pair)) return;
  for (const name of namesIn(pair.value, place))
    walk.refer(place, 'view', name, pair, { render: { kind: 'partial', isLoose: true } });
}

/** Whose `render` it is. Undefined for another object's, such as a Markdown renderer's. */
function renderOf({ receiver, name }: CallNode): Render | undefined {
  if (isSelf(receiver)) return { needsRails: true };
  if (/^(partial|array)!$/.test(name)) return { kind: 'partial' };
  if (constantPath(receiver)?.endsWith('Controller') || recordNames(receiver)[0] === 'renderer') return {};
  return /^(helpers|view_context)$/.test(recordNames(receiver)[0] ?? '') ? { kind: 'partial' } : undefined;
}

/** The locals that `render partial: …` or `render template: …` gives. */
function localsIn(call: CallNode, name: string): string[] | undefined {
  const [locals, as] = [option(call, 'locals'), option(call, 'as')];
  const given = entriesOf(argumentsOf(call).at(-1)) && (locals ? entriesOf(locals) : []);
  if (!given || call.name.endsWith('!')) return undefined;
  if (!option(call, 'collection') && !option(call, 'object')) return given;
  const item = as ? literal(as) : name.replace(/.*\/|\..*/gs, '');
  return item === undefined ? undefined : [...given, item];
}

/** In a view, `render "card", title: 1` gives a local. In a controller, the same is an option. */
function shorthandLocals(call: CallNode, { owner }: Place): string[] | undefined {
  const [, locals] = argumentsOf(call);
  if (owner !== TOP_LEVEL || call.name !== 'render') return undefined;
  return locals ? entriesOf(locals) : [];
}

function referToLayouts(node: MaybeNode, call: CallNode, place: Place, walk: Walk): void {
  // In `layout :frame`, the method `frame` chooses the layout.
  const names = node instanceof SymbolNode ? [WILDCARD] : namesIn(node, place);
  const isOff = (at: number) => /^(false|nil|true)$/.test(walk.textOf(outcomesOf(node)[at] ?? call));
  // Around a template, a layout is one of `layouts`. Around a partial or a block, it is a partial.
  const render = option(call, 'partial') ? undefined : renderOf(call);
  const isOfPage = call.name === 'layout' || option(call, 'template') !== undefined;
  for (const name of names.filter((_, at) => !isOff(at)))
    walk.refer(place, 'view', name, call, {
      form: 'layout',
      render: render && isOfPage ? { ...render, kind: 'template' } : render,
    });
}

/** With a body or a block, a mail needs no template of its own. */
function referToMail(call: CallNode, place: Place, walk: Walk): void {
  const [options] = argumentsOf(call);
  const [path, given] = [option(call, 'template_path'), option(call, 'template_name')];
  const folder = literal(path);
  const keys = options ? entriesOf(options) : [];
  const isPlain =
    isSelf(call.receiver) && !call.block && keys?.includes('body') === false && (!path || folder !== undefined);
  const own = place.member.kind === 'method' && (isPlain || folder) ? [place.member.name] : [];
  const render: Render | undefined = isPlain ? { kind: 'template', needsRails: true } : undefined;
  for (const name of given ? namesIn(given, place) : own)
    walk.refer(place, 'view', folder ? `${folder}/${name}` : name, call, { form: 'mail', render });
}

export const views: Inspector = {
  methods: ['render', 'render_to_string', 'partial!', 'array!', 'layout', 'mail'],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    if (call.name === 'mail') return referToMail(call, place, walk);
    referToLayouts(call.name === 'layout' ? first : option(call, 'layout'), call, place, walk);
    if (call.name === 'layout') return;
    const render = renderOf(call);
    const isPositional = call.name !== 'array!' && (argumentsOf(call).length > 1 || pairsOf(call).length === 0);
    for (const name of isPositional ? namesIn(first, place) : [])
      walk.refer(place, 'view', name, call, { render: render && { ...render, locals: shorthandLocals(call, place) } });
    // After a name, these keys are locals.
    for (const pair of isPositional && place.owner === TOP_LEVEL && call.name === 'render' ? [] : pairsOf(call)) {
      const key = literal(pair.key) ?? '';
      const kind = key === 'partial' ? 'partial' : /^(template|action)$/.test(key) ? 'template' : undefined;
      if (!kind) continue;
      walk.claimed.add(pair);
      for (const name of namesIn(pair.value, place))
        walk.refer(place, 'view', name, kind === 'partial' ? pair : call, {
          render: render
            ? { kind, locals: localsIn(call, name) }
            : kind === 'partial'
              ? { kind, isLoose: true }
              : undefined,
        });
    }

    const records = [isPositional ? first : undefined, option(call, 'partial') ?? option(call, 'collection')];
    for (const node of records.flatMap(outcomesOf).filter((each) => template(each) === undefined))
      if (recordNames(node).length > 0)
        walk.refer(place, 'view', recordNames(node).join(' '), call, { form: 'records' });
  },
};
