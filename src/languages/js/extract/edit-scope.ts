// Compares the syntax trees of two versions of a module. Unlike the hashes in its facts, this overlooks nothing that
// can change how it runs, such as the order of its imports or the name of a local function.
import type { Comment } from 'oxc-parser';
import type { EditScope } from '../../../graph/edit-scope.js';
import type { JsDialect } from '../files.js';
import { hasPragma, parseModule } from './module.js';
import { isFunction } from './signatures.js';
import { eachNode, isNode, type Node } from './syntax.js';

/** These only document. Any other tag may be meant for a tool, as `@vitest-environment` and `@openapi` are. */
const DOC_TAG =
  /^(param|arg|returns?|throws|example|see|link|linkcode|since|author|todo|fixme|note|remarks|summary|description|default|defaultValue|deprecated|template|typeParam|file|fileoverview|module|license|copyright|version|public|private|protected|readonly|alpha|beta|experimental|category|prop|property|type|async|inheritDoc)$/i;
const TAG = /(?<=^|[\s*{/])@([\w-]+)(?![\w/-])/g;
/** `//#if DEV`, Flow's `/*:: type A = B *\/`, and a word such as `GraphQL` that marks the template after it. */
const DIRECTIVE = /^\s*(#(?!\s*(end)?region)[a-z#@_ ]|:|\$Flow|(graphql|gql|html|css|sql|i18n)\s*$)/i;
/** In JavaScript, the type checker reads these. */
const JSDOC_TYPE = /@(\w+\s*\{|template|private|protected|readonly)/;

function isObeyed({ value }: Comment, dialect: JsDialect): boolean {
  if (hasPragma(value) || DIRECTIVE.test(value) || (dialect === 'js' && JSDOC_TYPE.test(value))) return true;
  return [...value.matchAll(TAG)].some(([, tag]) => !DOC_TAG.test(tag!));
}

/** Each comment that a tool may obey, with its place: Jest reads only the first, and `@ts-ignore` covers one line. */
function directivesIn(program: Node, comments: Comment[], source: string, dialect: JsDialect): string {
  const starts: number[] = [];
  eachNode(program, ({ type, start }) => type !== 'Program' && starts.push(start));
  const nodesBefore = (offset: number) => starts.filter((start) => start < offset).length;
  const directives = comments.flatMap((comment, at) => {
    if (!isObeyed(comment, dialect)) return [];
    const place = nodesBefore(comment.start);
    const nextLines = comment.value.includes('@ts-') ? /.*\n\s*.*/.exec(source.slice(comment.end))?.[0] : undefined;
    return [[comment.type, comment.value, place, place === 0 && at === 0, nextLines?.replace(/\s/g, '')]];
  });
  return JSON.stringify(directives);
}

/** JSX drops the spaces and tabs around a line break. */
const textInJsx = (text: string) =>
  text.replace(/^[ \t]*\n[ \t\n]*|[ \t]*\n[ \t\n]*$/g, '').replace(/[ \t]*\n[ \t\n]*/g, ' ');

const isBlankInJsx = (node: unknown) =>
  isNode(node) &&
  ((node.type === 'JSXText' && textInJsx(node.value) === '') ||
    (node.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression'));

/** A tree as text, without positions, the spelling of literals, and the bodies of the functions that `skips` picks. */
function print(program: Node, skips: (node: Node) => boolean): string {
  return JSON.stringify(program, function (this: Node, field, value: unknown) {
    if (field === 'start' || field === 'end') return undefined;
    if (field === 'raw' && (this.type === 'Literal' || this.type === 'JSXText')) return undefined;
    if (field === 'body' && isFunction(this) && skips(this)) return undefined;
    if (field === 'children') return (value as unknown[]).filter((child) => !isBlankInJsx(child));
    if (field === 'value' && this.type === 'JSXText') return textInJsx(this.value);
    return typeof value === 'bigint' || typeof value === 'number' ? [typeof value, String(value)] : value;
  });
}

export function scopeOfJsEdit(before: string, after: string, dialect: JsDialect): EditScope {
  const [old, now] = [before, after].map((source) => {
    const { result, isClean, component } = parseModule(source, dialect);
    const { program, comments } = result;
    // A component's markup and styles are not in the tree.
    return isClean && !component
      ? { program, directives: directivesIn(program, comments, source, dialect) }
      : undefined;
  });
  if (!old || !now) return 'any';
  const isAlike = (skips: (node: Node) => boolean) => print(old.program, skips) === print(now.program, skips);
  if (isAlike(() => false)) return old.directives === now.directives ? 'layout' : 'any';
  // JSDoc may have changed a type along with the body.
  if (dialect !== 'js' && isAlike((node) => 'returnType' in node && !!node.returnType)) return 'typed bodies';
  return isAlike(() => true) ? 'bodies' : 'any';
}
