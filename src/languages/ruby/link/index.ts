import type { EdgeKind, GraphNode, Links } from '../../../graph/types.js';
import type { Snapshot } from '../../../graph/snapshot.js';
import {
  declarationsNamed,
  mixinSite,
  nameOf,
  ownersOf,
  patchesOf,
  resolveClass,
  resolveMixin,
  type Site,
} from '../model/constants.js';
import { Claim, constantsOf, type ConstantDeclaration } from '../model/declarations.js';
import { THIS_FILE, TOP_LEVEL, type Reference, type RubyFacts } from '../facts.js';
import { wantedHelpers } from './helper-methods.js';
import { calledByName } from './calls-by-name.js';
import { requestEdges } from '../tests/requests.js';
import { RESOLVERS } from './resolvers/index.js';
import { patchesOfGemClass } from './framework-patches.js';
import { implicitViews } from './implicit-views.js';
import { definesFactories, fixturesOf, implicitFactories, subjectsOf } from '../tests/links.js';

type Reach = (files: string[], kind: EdgeKind) => void;

/** Ties together the files that make up one class: its own, those that reopen it, and those that patch it. */
function linkParts(file: string, declaration: ConstantDeclaration, snapshot: Snapshot, reach: Reach): void {
  const { kind, claim, nesting, position } = declaration;
  if (kind === 'constant' || kind === 'singleton' || claim < Claim.implements) return;
  if (kind === 'patch') {
    const target = resolveClass(nesting.at(-1)!, { file, nesting: nesting.slice(0, -1), seen: position }, snapshot);
    if (target !== undefined && !declaration.mixins) reach(ownersOf(target, snapshot), 'decorator');
    return;
  }
  const name = nameOf({ file, value: declaration }, snapshot);
  const owners = ownersOf(name, snapshot);
  if (!owners.includes(file)) return;
  const homes = declarationsNamed(name, snapshot).filter(({ value }) => value.claim === Claim.home);
  reach(claim === Claim.home ? owners : homes.map((home) => home.file), 'decorator');
  for (const patch of patchesOf(name, snapshot)) {
    reach([patch.file], 'decorator');
    const modules = (patch.value.mixins ?? []).flatMap((mixin) => resolveMixin(patch, mixin, snapshot) ?? []);
    reach(
      modules.flatMap((module) => ownersOf(module, snapshot)),
      'mixin',
    );
  }
}

function siteOf(
  file: string,
  reference: Reference,
  declarations: ConstantDeclaration[],
  facts: RubyFacts,
  snapshot: Snapshot,
): Site {
  const { scope, seen, kind, member } = reference;
  const site: Site = { file, nesting: scope === TOP_LEVEL ? [] : declarations[scope]!.nesting, seen };
  const owner = declarations[facts.members[member]!.owner];
  if (!owner || seen === undefined) return site;
  const mixin = kind === 'mixin' ? owner.mixins?.[reference.mixin ?? -1] : undefined;
  if (mixin) return mixinSite({ file, value: owner }, mixin, snapshot);
  return kind === 'inherit' || owner.assigned ? { ...site, defining: nameOf({ file, value: owner }, snapshot) } : site;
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
    RESOLVERS[kind]?.({
      reference,
      facts,
      snapshot,
      site: siteOf(file, reference, declarations, facts, snapshot),
      // Two tests may each define a class of one name. Each then means its own.
      reach: (files, as) =>
        add(node.role === 'test' && files.includes(file) ? [] : files, as ?? (kind as EdgeKind), line, use),
      fail: (reason) => links.unresolved.push({ line, specifier: name.replace(`${THIS_FILE}/../`, ''), reason }),
    });
  });
  for (const key of facts ? wantedHelpers(node, facts) : []) add(snapshot.filesDeclaring(key), 'helper', 1);
  if (node.role !== 'test') {
    add(implicitViews(node, facts, snapshot), 'view', 1);
    for (const { superclass } of declarations)
      for (const [files, kind] of superclass ? patchesOfGemClass(superclass, snapshot) : []) add(files, kind, 1);
    for (const declaration of declarations)
      linkParts(file, declaration, snapshot, (files, kind) => add(files, kind, 1));
  }
  if (node.role === 'service' && facts) add(calledByName(facts, snapshot), 'method', 1);
  if (node.role === 'test' && facts) {
    links.edges.push(...requestEdges(file, facts, snapshot));
    add(implicitFactories(facts, snapshot), 'factory', 1);
    add(fixturesOf(facts, snapshot), 'fixture', 1);
  }
  if (node.runnable) add(subjectsOf(file, snapshot), 'name', 1);
  return links;
}
