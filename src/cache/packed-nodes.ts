// A table's nodes, in columns. Reading a node takes no JSON parsing, which matters when a walk visits thousands.
import { lazy } from '../graph/collections.js';
import type { GraphNode, LanguageName, Role } from '../graph/types.js';

/** All that a node has besides its file, blob and name. There are few different ones. */
export type Traits = Pick<GraphNode, 'runnable' | 'checksTypes' | 'framework' | 'problem'> & {
  role: Role;
  language?: LanguageName;
};

export interface NodeColumns {
  /** The blob ids, which are all of one length. */
  oids: Uint8Array;
  /** NUL-separated; empty where the name is the path. */
  names: Uint8Array;
  /** Positions in the list of traits. */
  traitIds: Uint32Array;
}

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function packNodes(nodes: GraphNode[]): { columns: NodeColumns; traits: Traits[] } {
  const ids = new Map<string, number>();
  const traitIds = Uint32Array.from(nodes, ({ role, language, runnable, checksTypes, framework, problem }) => {
    const key = JSON.stringify({ role, language, runnable, checksTypes, framework, problem });
    return ids.get(key) ?? ids.set(key, ids.size).size - 1;
  });
  const oids = Buffer.from(nodes.map(({ oid }) => oid).join(''), 'hex');
  const names = Buffer.from(nodes.map(({ file, name }) => (name === file ? '' : name)).join('\0'));
  return { columns: { oids, names, traitIds }, traits: Array.from(ids.keys(), (key) => JSON.parse(key) as Traits) };
}

export function nodeReader(
  { oids, names, traitIds }: NodeColumns,
  traits: Traits[],
): (id: number, file: string) => GraphNode {
  const allNames = lazy(() => asBuffer(names).toString().split('\0'));
  const allOids = lazy(() => asBuffer(oids).toString('hex'));
  const oidLength = (2 * oids.length) / traitIds.length;
  return (id, file) => {
    const { role, language, runnable, checksTypes, framework, problem } = traits[traitIds[id]!]!;
    const oid = allOids().slice(id * oidLength, (id + 1) * oidLength);
    return { file, oid, name: allNames()[id] || file, role, language, runnable, checksTypes, framework, problem };
  };
}
