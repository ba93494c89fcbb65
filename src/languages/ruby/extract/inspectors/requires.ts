import { CallNode, EmbeddedStatementsNode, InterpolatedStringNode, SourceFileNode } from '@ruby/prism/src/nodes.js';
import { APP_ROOT, THIS_FILE, TOP_LEVEL } from '../../facts.js';
import { argumentsOf, constantPath, isSelf, literal, statementsOf, type MaybeNode } from '../syntax.js';
import type { Inspector } from './inspector.js';

function joined(parts: (string | undefined)[], separator: string): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join(separator);
}

/** Reads the usual forms of a path: `File.expand_path("../a", __dir__)`, `Rails.root.join("a")`, `"#{__dir__}/a"`. */
export function pathIn(node: MaybeNode): string | undefined {
  if (node instanceof SourceFileNode) return THIS_FILE;
  if (node instanceof InterpolatedStringNode) return joined(node.parts.map(pathIn), '');
  if (node instanceof EmbeddedStatementsNode) return pathIn(statementsOf(node.statements)[0]);
  if (!(node instanceof CallNode)) return literal(node);
  const parts = argumentsOf(node).map(pathIn);
  const isFile = constantPath(node.receiver)?.endsWith('File');
  if (node.name === '__dir__') return `${THIS_FILE}/..`;
  if (node.name === 'root') return APP_ROOT;
  if (node.name === 'to_s') return pathIn(node.receiver);
  if (node.name === '/') return joined([pathIn(node.receiver), ...parts], '/');
  if (node.name === '+') return joined([pathIn(node.receiver), ...parts], '');
  if (node.name === 'join') return joined(isFile ? parts : [pathIn(node.receiver), ...parts], '/');
  if (node.name === 'dirname' && isFile) return joined([parts[0], '..'], '/');
  return node.name === 'expand_path' && isFile ? joined(parts.toReversed(), '/') : undefined;
}

export const requires: Inspector = {
  methods: ['require', 'require_relative', 'require_dependency', 'load', 'autoload'],
  inspect(call, place, walk) {
    if (!isSelf(call.receiver) && constantPath(call.receiver) !== 'Kernel' && call.name !== 'autoload') return;
    const [first, second] = argumentsOf(call);
    const constant = literal(first);
    // ActiveSupport's `autoload :A` finds the file by the name.
    if (call.name === 'autoload' && !second && constant)
      return walk.refer(place, 'require', constant, call, { form: 'constant' });
    const node = call.name === 'autoload' ? second : first;
    const path = pathIn(node);
    if (path !== undefined) {
      const isBeside = call.name === 'require_relative' && !path.startsWith('<');
      walk.refer(place, 'require', isBeside ? `${THIS_FILE}/../${path}` : path, call);
      // A plain `require` stays out of the body's hash, because the diff compares the file's list of requires.
      const isAtTop =
        place.member.kind === 'body' && place.owner === TOP_LEVEL && !place.conditional && !place.deferred;
      if (isAtTop && call.name.startsWith('require') && literal(node) !== undefined) return 'visited';
    } else if (node && call.name !== 'load') {
      walk.refer(place, 'computed', walk.textOf(call), call);
    }
  },
};
