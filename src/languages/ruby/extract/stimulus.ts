// Finds the Stimulus names in a file: in the attributes of its HTML, and in the `data:` hashes of its Ruby.
import * as prism from '@ruby/prism/src/nodes.js';
import { readHtml } from '../../html.js';
import { lineFinder } from '../../../text/lines.js';
import { WILDCARD, type Reference } from '../facts.js';
import type { RubyDialect } from '../files.js';
import { literal, outcomesOf, template, type MaybeNode } from './syntax.js';
import { htmlOf } from './templates.js';

/** `name` is the controller. `form` is `action copy` or `target source`, and is absent for the controller itself. */
type StimulusUse = Pick<Reference, 'name' | 'form'> & { line: number };

/** Most files have no such name, and need no second pass. */
const MAY_HAVE_NAMES = /\bdata(?:["']?\s*[:=]>?\s*\{|[-_](?:controller|action|[\w-]+target))/i;
const ATTRIBUTE = /^data-(controller|action|([a-z][\w-]*)-target)$/;

function namesIn(word: string, key: string, controller: string | undefined): Omit<StimulusUse, 'line'> | undefined {
  if (controller !== undefined)
    return /^[a-z_$][\w$]*$/i.test(word) ? { name: controller, form: `target ${word}` } : undefined;
  if (key === 'controller') return /^[a-z][\w-]*$/.test(word) ? { name: word } : undefined;
  const [, name, method] = /^(?:\S*(?:->|-&gt;))?([a-z][\w-]*)#([\w$]+)(?::!?\w+)*$/.exec(word) ?? [];
  return name === undefined ? undefined : { name, form: `action ${method}` };
}

/** `value` starts on `line`, and has WILDCARD for each computed part. */
function usesInAttribute(attribute: string, value: string, line: number): StimulusUse[] {
  const [, key, controller] = ATTRIBUTE.exec(attribute.replaceAll('_', '-')) ?? [];
  if (key === undefined) return [];
  const lineAt = lineFinder(value);
  return [...value.matchAll(/\S+/g)].flatMap(({ 0: word, index }) => {
    const names = word.includes(WILDCARD) ? undefined : namesIn(word, key, controller);
    return names ? { ...names, line: line + lineAt(index) - 1 } : [];
  });
}

function readMarkup(html: string, line: number) {
  const { attributes, comments } = readHtml(html);
  const lineAt = lineFinder(html);
  return {
    uses: attributes.flatMap(({ name, value, start }) => usesInAttribute(name, value, line + lineAt(start) - 1)),
    isCommentedOut: (use: StimulusUse) =>
      comments.some(([start, end]) => lineAt(start) <= use.line && use.line <= lineAt(end)),
  };
}

/** `data: { action: "a#b" }`, `"data-action" => "a#b"`, and HTML in a string. */
function usesInRuby(root: MaybeNode, lineAt: (offset: number) => number): StimulusUse[] {
  const lineOf = (node: prism.Node) =>
    lineAt((node instanceof prism.StringNode ? node.contentLoc : node.location).startOffset);
  const firstLineOf = (node: prism.Node) =>
    lineOf((node instanceof prism.InterpolatedStringNode && node.parts[0]) || node);
  const inPair = ({ key, value }: prism.AssocNode, prefix: string): StimulusUse[] => {
    const name = prefix + (literal(key) ?? '');
    if (name === 'data' && value instanceof prism.HashNode)
      return value.elements.flatMap((each) => (each instanceof prism.AssocNode ? inPair(each, 'data-') : []));
    return outcomesOf(value).flatMap((each) => usesInAttribute(name, template(each) ?? '', firstLineOf(each)));
  };

  const uses: StimulusUse[] = [];
  for (const waiting = [root]; waiting.length > 0;) {
    const node = waiting.pop();
    if (node instanceof prism.AssocNode) uses.push(...inPair(node, ''));
    const isString = node instanceof prism.StringNode || node instanceof prism.InterpolatedStringNode;
    const text = (isString && template(node)) || '';
    if (isString && MAY_HAVE_NAMES.test(text)) uses.push(...readMarkup(htmlOf(text, 'erb'), firstLineOf(node)).uses);
    for (const child of node?.childNodes() ?? [])
      if (!isString || !(child instanceof prism.StringNode)) waiting.push(child);
  }
  return uses;
}

/** `program` is the file's Ruby, whose offsets `lineAt` turns into lines. */
export function stimulusUsesIn(
  source: string,
  dialect: RubyDialect,
  program: MaybeNode,
  lineAt: (offset: number) => number,
): StimulusUse[] {
  if (!MAY_HAVE_NAMES.test(source)) return [];
  const { uses, isCommentedOut } = readMarkup(htmlOf(source, dialect), 1);
  return [...uses, ...usesInRuby(program, lineAt).filter((use) => !isCommentedOut(use))].toSorted(
    (a, b) => a.line - b.line,
  );
}
