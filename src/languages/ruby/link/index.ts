import type { Snapshot } from '../../../graph/snapshot.js';
import type { EdgeKind, GraphNode, Links } from '../../../graph/types.js';
import { THIS_FILE, type RubyFacts, type SourceFile } from '../facts.js';
import { classAt, declarationsNamed, filesDefining, modulesOf, nameOf, patchesOf } from '../model/constants.js';
import { constantsOf, Ownership, type ConstantDeclaration } from '../model/declarations.js';
import { resolveReference } from '../model/references/index.js';
import { siteOf } from '../model/references/site.js';
import { callEdges } from './calls.js';
import { patchesOfGemClass } from './framework-patches.js';
import { wantedHelpers } from './helper-methods.js';
import { implicitViews } from './implicit-views.js';
import { requestEdges } from './requests.js';
import { definesFactories, fixturesOf, implicitFactories, subjectsOf } from './tests.js';

type AddEdges = (files: string[], kind: EdgeKind) => void;

/** Links the files that make up one class: its own, those that reopen it, and those that patch it. */
function linkParts(source: SourceFile, declaration: ConstantDeclaration, snapshot: Snapshot, addEdges: AddEdges): void {
  const [{ file }, { kind, ownership, position }] = [source, declaration];
  if (kind === 'constant' || kind === 'singleton' || ownership < Ownership.implements) return;
  if (kind === 'patch') {
    const target = classAt(source, position, snapshot);
    const mixesIn = declaration.mixins?.some(({ how }) => how !== 'macro');
    if (target !== undefined && !mixesIn) addEdges(filesDefining(target, snapshot), 'decorator');
    return;
  }
  const name = nameOf({ file, value: declaration }, snapshot);
  const owners = filesDefining(name, snapshot);
  if (!owners.includes(file)) return;
  const homes = declarationsNamed(name, snapshot).filter(({ value }) => value.ownership === Ownership.home);
  addEdges(ownership === Ownership.home ? owners : homes.map((home) => home.file), 'decorator');
  for (const patch of patchesOf(name, snapshot)) {
    addEdges([patch.file], 'decorator');
    const modules = (patch.value.mixins ?? []).flatMap((mixin) => modulesOf(patch, mixin, snapshot));
    addEdges(
      modules.flatMap(({ module }) => filesDefining(module, snapshot)),
      'mixin',
    );
  }
}

export function linkRuby(node: GraphNode, facts: RubyFacts | undefined, snapshot: Snapshot): Links {
  const { file } = node;
  const links: Links = { edges: [], unresolved: [] };
  const add = (files: string[], kind: EdgeKind, line: number, use?: number) => {
    for (const to of files) if (to !== file) links.edges.push({ to, kind, line, use });
  };

  const isFactory = facts !== undefined && definesFactories(facts);
  const declarations = facts ? constantsOf(file, facts) : [];
  facts?.references.forEach((reference, use) => {
    const { kind, line, name } = reference;
    if (kind === 'request' || (kind === 'factory' && node.role !== 'test' && !isFactory)) return;
    const { targets, failure } = resolveReference(
      reference,
      facts,
      siteOf({ file, facts }, reference, snapshot),
      snapshot,
    );
    // Two tests may define classes of the same name. Each refers only to its own.
    for (const target of targets)
      if (node.role !== 'test' || !target.files.includes(file)) add(target.files, target.kind, line, use);
    if (failure) links.unresolved.push({ line, specifier: name.replace(`${THIS_FILE}/../`, ''), reason: failure });
  });
  for (const key of facts ? wantedHelpers(node, facts) : []) add(snapshot.filesDeclaring(key), 'helper', 1);
  if (node.role !== 'test') {
    add(implicitViews(node, facts, snapshot), 'view', 1);
    for (const { superclass } of declarations)
      for (const [files, kind] of superclass ? patchesOfGemClass(superclass, snapshot) : []) add(files, kind, 1);
    for (const declaration of declarations)
      if (facts) linkParts({ file, facts }, declaration, snapshot, (files, kind) => add(files, kind, 1));
  }
  if (node.role !== 'test' && facts) {
    // The walk checks all of a dependent's calls whichever edge leads to it, so one edge to each file is enough.
    const linked = new Set([file, ...links.edges.flatMap(({ to, kind }) => (kind === 'guess' ? [] : to))]);
    const calls = callEdges(node, facts, snapshot);
    for (const edge of calls)
      if (edge.kind === 'call' && linked.size < linked.add(edge.to).size) links.edges.push(edge);
    const guessed = new Set([file]);
    for (const edge of calls)
      if (edge.kind === 'method' && guessed.size < guessed.add(edge.to).size) links.edges.push(edge);
  }
  if (node.role === 'test' && facts) {
    links.edges.push(...requestEdges(file, facts, snapshot));
    add(implicitFactories(facts, snapshot), 'factory', 1);
    add(fixturesOf(facts, snapshot), 'fixture', 1);
  }
  if (node.runnable) add(subjectsOf(file, snapshot), 'name', 1);
  return links;
}
