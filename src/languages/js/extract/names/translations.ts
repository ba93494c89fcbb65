// The keys that a module looks up in a catalogue of translations. One with a default text is left out.
import { lineFinder } from '../../../../text/lines.js';
import type { TranslationSite } from '../../names.js';
import { dottedName, keyOf, stringOf, type MaybeNode, type Node, type NodeOf } from '../syntax.js';
import { namespacesOf, optionOf, translatorFinder, type Translator } from './translators.js';

type Finder = ReturnType<typeof translatorFinder>;
type Use = Omit<TranslationSite, 'line'> & { start: number };

const GLOBAL: Translator = { namespaces: [] };
const PASSED: Translator = { namespaces: [], unknown: 'parameter' };

/** `I18n.t` is not among them: its keys are in Rails's YAML files. */
const ON_INSTANCE = /^(this\.)?(\$tc?|\$_|\$?i18n(ext)?(\.global)?\.t|translate(Service)?\.instant)$/;
const ASKS = /(?:\$?\bte|\.has|\.exists)\(\s*['"`]([^'"`]+)/g;
const IN_MARKUP =
  /<!--[^]*?-->|(?<![\w$.])(\$?\w*)\(\s*(['"])([^'"\s]+)\2\s*(?:\)|,(?!\s*['"`]|[^)]*\bdefault))|\skeypath="([^"\s]+)"/g;

function translatorOf(callee: string, offset: number, find: Finder): Translator | undefined {
  if (ON_INSTANCE.test(callee)) return GLOBAL;
  if (/^(this\.)?props\.t$/.test(callee)) return PASSED;
  const name = callee.replace(/\.(rich|markup|raw)$/, '');
  const bound = find(name, offset);
  if (name === 't') return bound ?? GLOBAL;
  return bound?.unknown ? undefined : bound;
}

function useOf(written: string, start: number, translator: Translator | undefined, ns?: MaybeNode): Use[] {
  // A key with spaces is its own default text.
  if (!translator || translator.unknown === 'computed' || !/^[\w$][^\s]*[\w$]$/.test(written)) return [];
  const [, namespace, rest = written] = /^([\w/-]+):(.+)$/.exec(written) ?? [];
  const namespaces = namespace ? [namespace] : ns ? namespacesOf(ns) : translator.namespaces;
  const key = translator.prefix ? `${translator.prefix}.${rest}` : rest;
  return [{ start, key, namespaces, mayHavePrefix: translator.unknown ? true : undefined }];
}

const branchesOf = (node: Node): Node[] =>
  node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].flatMap(branchesOf) : [node];

function usesInCall(call: NodeOf<'CallExpression'>, find: Finder): Use[] {
  const [callee = '', [first, options]] = [dottedName(call.callee), call.arguments];
  if (/(^|\.)formatMessage$/.test(callee) && !optionOf(first, 'defaultMessage')) {
    const id = optionOf(first, 'id');
    return id ? useOf(stringOf(id) ?? '', id.start, GLOBAL) : [];
  }
  const keys = first ? branchesOf(first).filter(stringOf) : [];
  const isText = options?.type === 'TemplateLiteral' || stringOf(options) !== undefined;
  const names =
    options?.type === 'ObjectExpression'
      ? options.properties.map((each) => (each.type === 'Property' ? keyOf(each.key) : undefined))
      : [];
  if (keys.length === 0 || isText || names.some((name) => /^(default|keyPrefix|scope|_$)/.test(name ?? ''))) return [];
  const translator = translatorOf(callee, call.start, find);
  const mayHaveContext = options && (names.length === 0 || names.some((name) => (name ?? 'context') === 'context'));
  return keys
    .flatMap((key) => useOf(stringOf(key)!, key.start, translator, optionOf(options, 'ns')))
    .map((use) => (mayHaveContext ? { ...use, mayHaveContext } : use));
}

/** `<Trans i18nKey>` and `<FormattedMessage id>`. The children of a `Trans` are its default text. */
function usesInElement({ openingElement: { name, attributes }, children }: NodeOf<'JSXElement'>, find: Finder): Use[] {
  const tag = keyOf(name);
  if ((tag !== 'Trans' && tag !== 'FormattedMessage') || (tag === 'Trans' && children.length > 0)) return [];
  const props = new Map<string | undefined, MaybeNode>();
  for (const each of attributes) {
    if (each.type !== 'JSXAttribute') return [];
    props.set(keyOf(each.name), each.value?.type === 'JSXExpressionContainer' ? each.value.expression : each.value);
  }
  const key = props.get(tag === 'Trans' ? 'i18nKey' : 'id');
  if (!key || ['defaults', 'defaultMessage', 'context'].some((each) => props.has(each))) return [];
  const translator = props.has('t') ? (find(keyOf(props.get('t')) ?? '', key.start) ?? PASSED) : GLOBAL;
  return useOf(stringOf(key) ?? '', key.start, translator, props.get('ns'));
}

/** `markup` is a component's source without its scripts, each line in its place. */
export function translationsIn(nodes: Node[], code: string, markup: string): TranslationSite[] {
  // A component may bring its own messages.
  if (/<i18n[\s>]/.test(markup) || /\bi18n:\s*\{\s*messages\b/.test(code)) return [];
  const find = translatorFinder(nodes);
  const inCode = nodes.flatMap((node) => {
    if (node.type === 'CallExpression') return usesInCall(node, find);
    return node.type === 'JSXElement' ? usesInElement(node, find) : [];
  });
  const inMarkup = Array.from(markup.matchAll(IN_MARKUP), ({ 1: callee, 3: key, 4: path, index }) =>
    path ? useOf(path, index + 1, GLOBAL) : useOf(key ?? '', index, translatorOf(callee ?? '', 0, find)),
  ).flat();
  const asked = Array.from((code + markup).matchAll(ASKS), ([, key]) => key!.replace(/.*:/, ''));
  const sitesOf = (uses: Use[], text: string) => {
    const lineAt = lineFinder(text);
    return uses.map(({ start, ...use }) => ({ ...use, line: lineAt(start) }));
  };
  return [...sitesOf(inCode, code), ...sitesOf(inMarkup, markup)].filter(
    ({ key }) => !asked.some((each) => key.endsWith(each)),
  );
}
