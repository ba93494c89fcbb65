import { CallNode } from '@ruby/prism/src/nodes.js';
import { PINS, type Pin } from '../../../importmap.js';
import { argumentsOf, literal, option, type MaybeNode } from '../syntax.js';
import type { Inspector } from './inspector.js';

/** From the app's or the engine's root: `"a/b"`, `Engine.root.join("a", "b")` or `File.expand_path("../a/b", __dir__)`. */
function folderIn(node: MaybeNode): string | undefined {
  if (!(node instanceof CallNode)) return literal(node);
  const parts = argumentsOf(node).flatMap((each) => literal(each) ?? []);
  if (node.name === 'to_s') return folderIn(node.receiver);
  if (node.name === 'expand_path') return `config/${parts[0]}`;
  return node.name === 'join' ? parts.join('/') : undefined;
}

export const pins: Inspector = {
  methods: ['pin', 'pin_all_from'],
  inspect(call, _place, walk) {
    if (call.receiver) return;
    const declare = (pin: Pin) => walk.declare(PINS, pin);
    const [first] = argumentsOf(call);
    const [name, folder] = [literal(first), folderIn(first)];
    if (call.name === 'pin' && name) declare({ name, to: literal(option(call, 'to')) });
    if (call.name === 'pin_all_from' && folder) declare({ name: literal(option(call, 'under')) ?? '', folder });
  },
};
