// A table as one buffer of typed arrays, read without being unpacked.
//
//   seal (u32) | header length (u32) | header (JSON) | sections, each padded to 8 bytes
//
// A list for each file is two sections: all values in file order, and where each file's values start.
import { flatten, lazy, lowerBound, memoize, startsOf } from '../graph/collections.js';
import { distinctEdges, requireNode, type Row, type Table } from '../graph/table.js';
import { EDGE_KINDS, type Dependent, type GraphNode, type StoredEdge } from '../graph/types.js';
import { tookPath } from './paths-taken.js';
import { asBuffer, nodeReader, packNodes, type NodeColumns, type Traits } from './packed-nodes.js';
import { packLookups, filesLookingUp, lookupsByFile } from '../graph/packed-lookups.js';

const SECTIONS = {
  /** NUL-separated and sorted. A file's position here is its id. */
  paths: Uint8Array,
  /** See packed-nodes.ts. */
  oids: Uint8Array,
  names: Uint8Array,
  traitIds: Uint32Array,
  declarationKeys: Float64Array,
  declarationStarts: Uint32Array,
  /** For each of `declarationKeys`, the declared values as JSON. */
  declarationTexts: Uint8Array,
  textStarts: Uint32Array,
  /** The declared keys again, sorted, and beside them the file that declares each. */
  declaringKeys: Float64Array,
  declaringFiles: Uint32Array,
  /** See packed-lookups.ts. */
  lookupKeys: Uint32Array,
  lookupFiles: Uint32Array,
  lookupStarts: Uint32Array,
  /** An edge is the other file's id shifted left by KIND_BITS, plus the kind. */
  edges: Uint32Array,
  /** For each edge, its `use` plus one; 0 for none. */
  edgeUses: Uint32Array,
  edgeStarts: Uint32Array,
  dependents: Uint32Array,
  dependentStarts: Uint32Array,
};
type SectionName = keyof typeof SECTIONS;
type Sections = { [Name in SectionName]: (typeof SECTIONS)[Name]['prototype'] };
const NAMES = Object.keys(SECTIONS) as SectionName[];
const KIND_BITS = 6;
const KIND_MASK = 2 ** KIND_BITS - 1;

interface Header {
  commit: string;
  filesWithProblems: string[];
  traits: Traits[];
  lengths: number[];
}

const padded = (length: number) => Math.ceil(length / 8) * 8;

function sectionsOf(table: Table, nodes: NodeColumns): Sections {
  const files = table.files();
  const ids = new Map(files.map((file, id) => [file, id]));
  const rows = files.map((file) => table.row(file)!);
  const incoming = files.map((): number[] => []);
  const encode = (id: number, { kind }: StoredEdge) => (id << KIND_BITS) | EDGE_KINDS.indexOf(kind);
  const outgoing = rows.map((row) => row.edges.map((edge) => encode(ids.get(edge.to)!, edge)));
  rows.forEach((row, from) => {
    for (const edge of distinctEdges(row.edges)) incoming[ids.get(edge.to)!]!.push(encode(from, edge));
  });
  const declared = rows.flatMap((row, id) => Array.from(row.declarations.keys(), (key) => ({ key, id })));
  const byKey = declared.toSorted((a, b) => a.key - b.key);
  const texts = rows.flatMap((row) => [...row.declarations.values()]);
  const [edges, edgeStarts] = flatten(outgoing);
  const [dependents, dependentStarts] = flatten(incoming);
  return {
    paths: Buffer.from(files.join('\0')),
    ...nodes,
    declarationKeys: new Float64Array(declared.map(({ key }) => key)),
    declaringKeys: new Float64Array(byKey.map(({ key }) => key)),
    declaringFiles: new Uint32Array(byKey.map(({ id }) => id)),
    declarationStarts: startsOf(rows.map((row) => row.declarations.size)),
    declarationTexts: Buffer.from(texts.join('')),
    textStarts: startsOf(texts.map((text) => Buffer.byteLength(text))),
    ...packLookups(rows.map((row) => row.lookups)),
    edges,
    edgeUses: flatten(rows.map((row) => row.edges.map(({ use = -1 }) => use + 1)))[0],
    edgeStarts,
    dependents,
    dependentStarts,
  };
}

export function packTable(table: Table, commit: string): Buffer {
  const { columns, traits } = packNodes(table.files().map((file) => requireNode(table, file)));
  const sections = sectionsOf(table, columns);
  const header: Header = {
    commit,
    filesWithProblems: table.filesWithProblems(),
    traits,
    lengths: NAMES.map((name) => sections[name].length),
  };
  const parts = [Buffer.from(JSON.stringify(header)), ...NAMES.map((name) => sections[name])];
  const bytes = Buffer.alloc(parts.reduce((sum, part) => sum + padded(part.byteLength), 8));
  let offset = 8;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), offset);
    offset += padded(part.byteLength);
  }
  bytes.writeUInt32LE(parts[0]!.byteLength, 4);
  return bytes;
}

export function unpackTable(stored: Buffer): { commit: string; table: Table } {
  const headerLength = stored.readUInt32LE(4);
  const header = JSON.parse(stored.toString('utf8', 8, 8 + headerLength)) as Header;
  const bytes = stored.byteOffset % 8 === 0 ? stored : new Uint8Array(stored);
  let offset = bytes.byteOffset + 8 + padded(headerLength);
  const sections = NAMES.map((name, position) => {
    const section = new SECTIONS[name](bytes.buffer as ArrayBuffer, offset, header.lengths[position]);
    offset += padded(section.byteLength);
    return [name, section];
  });
  return { commit: header.commit, table: tableOver(Object.fromEntries(sections) as Sections, header) };
}

function tableOver(sections: Sections, { filesWithProblems, traits }: Header): Table {
  tookPath('stored graph');
  const files = lazy(() => (sections.paths.length > 0 ? asBuffer(sections.paths).toString().split('\0') : []));
  const readNode = nodeReader(sections, traits);
  const lookups = lazy(() => lookupsByFile(sections, files().length));

  const ids = lazy(() => new Map(files().map((file, id) => [file, id])));
  let searches = 0;
  function idOf(file: string): number {
    // An index of all paths pays off only for a run that looks many of them up.
    if (++searches > files().length / 8) return ids().get(file) ?? -1;
    const id = lowerBound(files(), file);
    return files()[id] === file ? id : -1;
  }
  const listOf = <T extends Uint32Array | Float64Array>(values: T, starts: Uint32Array, id: number) =>
    values.subarray(starts[id], starts[id + 1]) as T;
  const texts = asBuffer(sections.declarationTexts);
  const textAt = (at: number) => texts.toString('utf8', sections.textStarts[at], sections.textStarts[at + 1]);
  const fileOf = (edge: number) => files()[edge >>> KIND_BITS]!;
  const kindOf = (edge: number) => EDGE_KINDS[edge & KIND_MASK]!;

  const node = memoize((file: string): GraphNode | undefined => {
    const id = idOf(file);
    return id === -1 ? undefined : readNode(id, file);
  });

  function edges(file: string): StoredEdge[] {
    const id = idOf(file);
    if (id === -1) return [];
    const uses = listOf(sections.edgeUses, sections.edgeStarts, id);
    return Array.from(listOf(sections.edges, sections.edgeStarts, id), (edge, at) => ({
      to: fileOf(edge),
      kind: kindOf(edge),
      use: uses[at] ? uses[at] - 1 : undefined,
    }));
  }

  function row(file: string): Row | undefined {
    const id = idOf(file);
    if (id === -1) return undefined;
    return {
      node: requireNode({ node }, file),
      declarations: new Map(
        Array.from(listOf(sections.declarationKeys, sections.declarationStarts, id), (key, at) => [
          key,
          textAt(sections.declarationStarts[id]! + at),
        ]),
      ),
      get lookups() {
        return lookups()[id]!;
      },
      edges: edges(file),
    };
  }

  return {
    files,
    node,
    row,
    edges,
    filesLookingUp: (keys) => Array.from(filesLookingUp(keys, sections), (id) => files()[id]!),
    has: (file) => idOf(file) !== -1,
    filesWithProblems: () => filesWithProblems,
    filesDeclaring(key) {
      const { declaringKeys, declaringFiles } = sections;
      const declaring: string[] = [];
      for (let at = lowerBound(declaringKeys, key); declaringKeys[at] === key; at++)
        declaring.push(files()[declaringFiles[at]!]!);
      return declaring;
    },
    declaredIn(file, key) {
      const id = idOf(file);
      const at = id === -1 ? -1 : listOf(sections.declarationKeys, sections.declarationStarts, id).indexOf(key);
      return at === -1 ? undefined : textAt(sections.declarationStarts[id]! + at);
    },
    dependents: memoize((file: string) => {
      const id = idOf(file);
      const { dependents, dependentStarts } = sections;
      const paths = files();
      const found: Dependent[] = [];
      for (let at = dependentStarts[id] ?? 0; at < dependentStarts[id + 1]!; at++) {
        const edge = dependents[at]!;
        found.push({ from: paths[edge >>> KIND_BITS]!, kind: EDGE_KINDS[edge & KIND_MASK]! });
      }
      return found;
    }),
  };
}
