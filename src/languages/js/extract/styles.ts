// The code that only says how something looks.
import { keyOf, type MaybeNode, type Node } from './syntax.js';

const CSS_TAGS = /^(styled|css|keyframes|createGlobalStyle|injectGlobal|createStyles|tw)$/;
const CSS_CALLS = /^(css|keyframes|cva|tv)$/;
const STYLE_ATTRIBUTES = /^(class|className|classNames|classList|\w+Class(Name)?|style|sx|css|tw)$/;

/** `styled` for `styled.a`, `styled(Link)` and `styled(Link).attrs({})`. */
function firstNameIn(node: MaybeNode): string {
  if (node?.type === 'CallExpression') return firstNameIn(node.callee);
  return node?.type === 'MemberExpression' ? firstNameIn(node.object) : (keyOf(node) ?? '');
}

function takesCss({ callee }: { callee: Node }): boolean {
  if (callee.type === 'Identifier') return CSS_CALLS.test(callee.name);
  // `styled.a({})` and `styled(Link)({})` take CSS, and `styled.a.attrs({})` takes props.
  if (callee.type === 'CallExpression') return firstNameIn(callee) === 'styled';
  if (callee.type !== 'MemberExpression') return false;
  const [object, method] = [keyOf(callee.object), keyOf(callee.property)];
  return object === 'styled' || (object === 'StyleSheet' && method === 'create');
}

/** The field of a node that holds CSS: the template of `` css`…` ``, or the arguments of `styled.a({ … })`. */
export function cssFieldOf(node: Node): string | undefined {
  if (node.type === 'TaggedTemplateExpression') return CSS_TAGS.test(firstNameIn(node.tag)) ? 'quasi' : undefined;
  return node.type === 'CallExpression' && takesCss(node) ? 'arguments' : undefined;
}

/** `className="card"` and `style={…}`. */
export const isStyleAttribute = (node: MaybeNode): boolean =>
  node?.type === 'JSXAttribute' && STYLE_ATTRIBUTES.test(keyOf(node.name) ?? '');
