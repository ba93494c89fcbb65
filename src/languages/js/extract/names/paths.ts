// The files that code names by path: those that it reads or starts, and the entries of a bundler.
import { groupBy } from '../../../../graph/collections.js';
import { CWD, HERE } from '../../conventions.js';
import type { PathSite } from '../../names.js';
import { createEvaluator } from '../constants.js';
import { boundNames, keyOf, stringOf, type Node, type NodeOf } from '../syntax.js';

const READS = /^(read(File|TextFile|dir|J[Ss][Oo][Nn])(Sync)?|createReadStream|copyFile(Sync)?|sendFile|fork|Worker)$/;
/** A file that the module tests for or makes need not be there. */
const TESTS_OR_WRITES = /^(exists|pathExists|access|l?stat|write|append|output|ensure|mkdir|createWriteStream)/;
const ENTRIES = /^(entryPoints|entry|entries|input|template)$/;

type Call = NodeOf<'CallExpression' | 'NewExpression'>;

const nameCalledBy = ({ callee }: Call) => keyOf(callee.type === 'MemberExpression' ? callee.property : callee) ?? '';

function namesBoundBy(node: Node): string[] {
  if (node.type === 'VariableDeclarator') return boundNames(node.id);
  if (node.type === 'AssignmentExpression') return boundNames(node.left);
  return 'params' in node ? (node.params as Node[]).flatMap(boundNames) : [];
}

/** The evaluator ignores scopes, so it is given only the names that have one value. */
function evaluatorOf(nodes: Node[]) {
  const bindings = groupBy(nodes.flatMap(namesBoundBy), (name) => name);
  const isAmbiguous = (node: Node) =>
    node.type === 'VariableDeclarator' && boundNames(node.id).some((name) => bindings.get(name)?.length !== 1);
  return createEvaluator(nodes.filter((node) => !isAmbiguous(node)));
}

/** The nodes whose failure the code handles. */
function guardedBy(node: Node): Node[] {
  if (node.type === 'TryStatement') return node.handler ? [node.block] : [];
  if (node.type === 'CallExpression' && nameCalledBy(node) === 'expect') return [node];
  return node.type === 'MemberExpression' && keyOf(node.property) === 'catch' ? [node.object] : [];
}

/** `'a.js'`, `['a.js']`, `{ main: 'a.js' }` and `{ main: { import: 'a.js' } }`. */
function entriesIn(node: Node | null, depth = 0): Node[] {
  if (node?.type === 'ArrayExpression') return node.elements.flatMap((each) => entriesIn(each, depth + 1));
  if (node?.type !== 'ObjectExpression') return node ? [node] : [];
  return node.properties.flatMap((each) =>
    each.type === 'Property' && (depth === 0 || /^(import|in)$/.test(keyOf(each.key) ?? ''))
      ? entriesIn(each.value, depth + 1)
      : [],
  );
}

export function pathsIn(nodes: Node[], lineAt: (offset: number) => number): PathSite[] {
  const valueOf = evaluatorOf(nodes);
  const calls = nodes.filter((node) => node.type === 'CallExpression' || node.type === 'NewExpression');
  const optional = new Set(
    calls.flatMap((call) => {
      const name = nameCalledBy(call);
      if (/^(copy|cp|rename)/.test(name)) return valueOf(call.arguments[1]);
      return TESTS_OR_WRITES.test(name) ? valueOf(call.arguments[0]) : [];
    }),
  );
  const guarded = nodes.flatMap(guardedBy);

  const reads = calls.flatMap((call): PathSite | [] => {
    const [[first], name] = [call.arguments, nameCalledBy(call)];
    const path = READS.test(name) && valueOf(first);
    if (!first || typeof path !== 'string' || optional.has(path)) return [];
    if (guarded.some(({ start, end }) => start <= call.start && call.end <= end)) return [];
    const line = lineAt(first.start);
    if (path.startsWith(HERE) || path.startsWith(CWD)) return { line, path, how: 'read' };
    // A browser's `Worker` takes a URL, and `sendFile` has a root of its own.
    const isFromCwd = /^\.?\.?\/?\w/.test(path) && path[0] !== '/' && stringOf(first) && !/Worker|send/.test(name);
    return isFromCwd ? { line, path: `${CWD}/${path}`, how: 'read' } : [];
  });

  const entries = nodes
    .flatMap((node) => (node.type === 'Property' && ENTRIES.test(keyOf(node.key) ?? '') ? entriesIn(node.value) : []))
    .flatMap((node): PathSite | [] => {
      const path = valueOf(node);
      return typeof path === 'string' && !optional.has(path) ? { line: lineAt(node.start), path, how: 'entry' } : [];
    });
  return [...reads, ...entries];
}
