// Reads the old version of a module without the function bodies that the edit has left alone, which are most of it.
import { CONSTRUCTOR } from '../../facts.js';
import type { JsDialect } from '../../files.js';
import { hasPragma, readModule, type ReadModule } from '../index.js';
import type { Draft } from '../module-builder.js';
import { isFunction } from '../signatures.js';
import type { Node } from '../syntax.js';
import { isNode } from './walk.js';

/** A declaration that is one function, and where that function's body is. */
interface Lone {
  name: string;
  draft: Draft;
  node: Node;
  body: Node;
}

function asLone([name, draft]: [string, Draft]): Lone | [] {
  const [node, ...others] = draft.sources;
  if (!isNode(node) || others.length > 0 || name.endsWith(CONSTRUCTOR) || draft.undeclared) return [];
  const value = 'init' in node ? node.init : 'value' in node ? node.value : node;
  return isNode(value) && isFunction(value) && value.body?.type === 'BlockStatement'
    ? { name, draft, node, body: value.body }
    : [];
}

/** A function whose text is in both versions is parsed with an empty body, and then given the new version's draft. */
export function readOldVersion(
  oldSource: string,
  newSource: string,
  after: ReadModule,
  dialect: JsDialect,
): ReadModule {
  const functions = [...after.drafts].flatMap(asLone).toSorted((a, b) => a.node.start - b.node.start);
  const emptied = new Map<Lone, number>();
  let [short, position] = ['', 0];
  for (const each of functions) {
    const { node, body } = each;
    const text = newSource.slice(node.start, node.end);
    const start = hasPragma(text) ? -1 : oldSource.indexOf(text, position);
    if (start === -1) continue;
    short += oldSource.slice(position, start);
    emptied.set(each, short.length);
    short += `${newSource.slice(node.start, body.start)}{}`;
    position = start + body.end - node.start;
  }

  // The same text may have stood in a comment, or in another class.
  let isSame = true;
  const before = readModule(short + oldSource.slice(position), dialect, (module) => {
    for (const [{ name, draft }, start] of emptied) {
      const { sources } = module.draft(name);
      isSame &&= sources.length === 1 && (sources[0] as Node).start === start;
      Object.assign(module.draft(name), draft);
    }
  });
  return isSame ? before : readModule(oldSource, dialect);
}
