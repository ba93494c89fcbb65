// Graphs for unit tests, from `{ path: source }` objects: no git, no cache and no process.
import { createHash } from 'node:crypto';
import { layerOf, resolveConfig } from '../../src/config/config.ts';
import { bothSides } from '../../src/graph/both-sides.ts';
import { editsOf } from '../../src/graph/change.ts';
import { patchGraph } from '../../src/graph/link.ts';
import { EMPTY_TABLE } from '../../src/graph/table.ts';
import { comparisonOf } from '../../src/languages/comparison.ts';
import { readAs } from '../../src/languages/extract.ts';
import { languageResolvedBy } from '../../src/languages/index.ts';
import { createLinker } from '../../src/languages/linker.ts';
import { createClassifier } from '../../src/languages/roles.ts';

function createProject(settings, withTests = true) {
  const config = resolveConfig([[layerOf(settings, 'the test')]]);
  const blobs = new Map();
  const facts = new Map();

  /** Stores a file's content, and returns its id. A plain object is stored as JSON. */
  function store(content) {
    const blob = Buffer.from(content.constructor === Object ? JSON.stringify(content) : content);
    const oid = createHash('sha1').update(blob).digest('hex');
    blobs.set(oid, blob);
    return oid;
  }

  function read(reading) {
    const key = [reading.oid, reading.dialect, reading.detail, reading.previousOid].join();
    const blobOf = (oid) => blobs.get(oid);
    if (!facts.has(key)) facts.set(key, readAs(reading, blobOf));
    return facts.get(key);
  }

  const { aliases, extensions } = config;
  const linker = createLinker({ aliases, extensions, classify: createClassifier(config), withTests, read });
  const link = (files) =>
    patchGraph(EMPTY_TABLE, new Map(Object.entries(files).map(([file, content]) => [file, store(content)])), linker);
  return { config, store, read, linker, link };
}

/** The `LinkedGraph` of some files. `settings` are those of a config file. */
export const linkedGraph = (files, settings = {}) => createProject(settings).link(files);

/**
 * The `Comparison` of some files with the same files after `edits`, in which `null` deletes a file.
 *
 *     brokenBy(comparison({ 'a.js': 'export const a = 1', 'b.js': "import { a } from './a.js'" }, { 'a.js': '' }))
 */
export function comparison(files, edits, settings = {}) {
  const { project, changes, ...sides } = analysis(files, edits, settings);
  return comparisonOf(sides, changes, project.facts.getAll);
}

/** The same change as an `Analysis`, which the functions in src/engine take. The commit hook works without tests. */
export function analysis(files, edits, settings = {}, { withTests = true } = {}) {
  const { config, store, read, linker, link } = createProject(settings, withTests);
  const before = link(files);
  const changes = Object.entries(edits).map(([file, content]) => {
    const old = before.node(file)?.oid;
    if (content === null) return { file, status: 'deleted', before: old };
    return { file, status: old ? 'modified' : 'added', before: old, after: store(content) };
  });
  const after = patchGraph(before.table, editsOf(changes), linker);
  const graph = bothSides(before, after, new Set(Object.keys(edits)), languageResolvedBy);
  const facts = { get: read, getAll: (requests) => requests.map(read) };
  return {
    before,
    after,
    graph,
    changes,
    changeSet: { edits: editsOf(changes), changes },
    project: { config, classify: createClassifier(config), facts },
  };
}
