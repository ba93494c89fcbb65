// What an app tells Zeitwerk about its folders and its names.
import { ArrayNode, CallNode, HashNode, KeywordHashNode, AssocNode } from '@ruby/prism/src/nodes.js';
import { AUTOLOAD_KEY, WILDCARD, type AutoloadSetting } from '../../facts.js';
import { argumentsOf, literal, literals, option, type MaybeNode } from '../syntax.js';
import type { Walk } from '../visitor.js';
import type { Inspector } from './inspector.js';
import { pathIn } from './requires.js';

function pathsIn(node: MaybeNode): string[] {
  if (node instanceof ArrayNode) return node.elements.flatMap(pathsIn);
  return node instanceof KeywordHashNode ? [] : [pathIn(node) ?? WILDCARD];
}

const isPathList = (method: string) => /^(autoload(_once)?|eager_load)_paths$/.test(method);
const isLoader = (node: MaybeNode, walk: Walk) => !!node && /loader|^(main|once|l)$/i.test(walk.textOf(node));

function overridesIn(hash: MaybeNode): AutoloadSetting[] {
  if (!(hash instanceof HashNode || hash instanceof KeywordHashNode)) return [{ kind: 'inflector' }];
  return hash.elements.map((pair) => {
    const [word, name] = pair instanceof AssocNode ? [literal(pair.key), literal(pair.value)] : [];
    return word === undefined || name === undefined ? { kind: 'inflector' } : { kind: 'override', word, name };
  });
}

function settingsBy(call: CallNode, walk: Walk): AutoloadSetting[] {
  const { name, receiver } = call;
  const [first] = argumentsOf(call);
  const each = (kind: 'root' | 'collapse' | 'ignore') =>
    argumentsOf(call)
      .flatMap(pathsIn)
      .map((path) => ({ kind, path }));
  if (!receiver) return [];
  if (name === 'acronym') {
    const acronym = literal(first);
    return [
      acronym === undefined ? { kind: 'inflector' } : { kind: 'acronym', word: acronym.toLowerCase(), name: acronym },
    ];
  }
  if (name === 'inflect') return overridesIn(first);
  if (name === 'inflector=') return [{ kind: 'inflector' }];
  if (name === 'autoloader=') return literal(first) === 'zeitwerk' ? [] : [{ kind: 'classic' }];
  if (name === 'load_defaults') return first && /^["']?5/.test(walk.textOf(first)) ? [{ kind: 'old defaults' }] : [];
  if (name.startsWith('autoload_lib')) {
    const ignored = option(call, 'ignore');
    const paths =
      ignored instanceof ArrayNode || literal(ignored) ? literals(ignored).map((path) => `lib/${path}`) : ['lib'];
    return [{ kind: 'root', path: 'lib' }, ...paths.map((path) => ({ kind: 'ignore' as const, path }))];
  }
  if (name === 'push_dir') return each(option(call, 'namespace') ? 'ignore' : 'root');
  if (name === 'collapse' || name === 'ignore') return isLoader(receiver, walk) ? each(name) : [];
  if (!(receiver instanceof CallNode)) return [];
  if (name === 'add')
    return receiver.name === 'paths' && (option(call, 'eager_load') || option(call, 'autoload'))
      ? option(call, 'glob')
        ? [{ kind: 'root', path: WILDCARD }]
        : each('root')
      : [];
  return isPathList(receiver.name) ? each(name === 'delete' ? 'ignore' : 'root') : [];
}

export const autoloading: Inspector = {
  methods: `acronym inflect inflector= autoloader= load_defaults autoload_lib autoload_lib_once push_dir collapse ignore
    add << push unshift concat delete`.split(/\s+/),
  inspect(call, _place, walk) {
    for (const setting of settingsBy(call, walk)) walk.declare(AUTOLOAD_KEY, setting);
  },
};

/** `config.autoload_paths += paths`, or `-=`. */
export function inspectPathList(method: string, operator: string, value: MaybeNode, walk: Walk): void {
  if (!isPathList(method)) return;
  for (const path of pathsIn(value)) walk.declare(AUTOLOAD_KEY, { kind: operator === '-' ? 'ignore' : 'root', path });
}
