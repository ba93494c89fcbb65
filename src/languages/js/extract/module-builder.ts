// Collects a module's facts while its top-level statements are read.
import { EFFECTS, NAMESPACE, rootOf, type Binding, type Declaration, type JsFacts } from '../facts.js';
import { loadIn, setUpLoads, type Load } from './loaders.js';
import { createScanner, emptyScan, type Scan } from './scan.js';
import type { MaybeNode, Node } from './syntax.js';

export interface Draft extends Scan, Pick<Declaration, 'methods' | 'derived' | 'isStatic'> {
  /** Whether any part of it exists at run time. */
  runs: boolean;
}

/** A comment with an effect. It belongs to the declaration that it stands in, and otherwise to the whole module. */
export interface Pragma {
  text: string;
  start: number;
}

export interface ModuleBuilder {
  facts: JsFacts;
  /** Whether a node's source text matches. */
  mentions(node: Node, pattern: RegExp): boolean;
  /** Returns the import's position. */
  addImport(load: Load, node: Pick<Node, 'start'>): number;
  /** The declaration of that name, made on first use. Overloads and merged declarations share one. */
  draft(name: string): Draft;
  isDeclared(name: string): boolean;
  /** Every name used at run time so far, globals included. */
  allUses(): string[];
  scan(node: MaybeNode, into: Scan, isType?: boolean): void;
  /** Adds a node to the declaration of that name. */
  declare(name: string, node: MaybeNode, isType?: boolean): void;
  /** A binding with no local name, for a re-export or a load inside an expression. */
  bindUnnamed(binding: Binding): string;
  finish(): JsFacts;
}

const TYPE_ASSERTIONS = ['expectTypeOf', 'assertType', 'expectType'];
const TEST_FUNCTIONS = /^(describe|it|test|suite|Deno\.test)(\.|$)/;

export function createModuleBuilder(
  source: string,
  lineAt: (offset: number) => number,
  pragmas: Pragma[],
): ModuleBuilder {
  const placed = new Set<Pragma>();
  const facts: JsFacts = { imports: [], bindings: [], declarations: [], exports: [], stars: [] };
  const drafts = new Map<string, Draft>();
  const loads = new Map<Node, string | undefined>();

  const addImport = (load: Load, node: Pick<Node, 'start'>) =>
    facts.imports.push({ ...load, line: lineAt(node.start) }) - 1;

  function bindUnnamed(binding: Binding): string {
    // Named after what it imports, so that it keeps its name when other imports come and go.
    const local = `<${facts.imports[binding.from]!.specifier} ${binding.name}>`.replaceAll('.', '·');
    facts.bindings.push([local, binding]);
    return local;
  }

  const scan = createScanner((node) => {
    if (node.type === 'Property') return void setUpLoads(node).forEach((load) => addImport(load, node));
    if (loads.has(node)) return loads.get(node);
    const load = loadIn(node, source);
    if (load) loads.set(node, bindUnnamed({ from: addImport(load, node), name: load.names[0] ?? NAMESPACE }));
    return loads.get(node);
  });

  function draft(name: string): Draft {
    if (!drafts.has(name)) drafts.set(name, { ...emptyScan(), runs: false });
    return drafts.get(name)!;
  }

  const allUses = () => [...drafts.values()].flatMap(({ uses }) => [...uses]);

  /** `const server = listen()` that nothing uses is there for its effect. */
  function foldInUnusedCalls() {
    const used = new Set(facts.exports.map(([, local]) => local));
    for (const [name, { uses }] of drafts)
      for (const use of uses) if (rootOf(use) !== rootOf(name)) used.add(rootOf(use));
    for (const [name, { eager, hash }] of drafts) {
      if (!eager || used.has(name) || used.has(rootOf(name)) || name === EFFECTS) continue;
      draft(EFFECTS).hash.addNumber(hash.value >>> 0);
      draft(EFFECTS).uses.add(name);
    }
  }

  function finish(): JsFacts {
    for (const pragma of pragmas) if (!placed.has(pragma)) draft(EFFECTS).hash.add(pragma.text);
    foldInUnusedCalls();
    const used = new Set(allUses());
    if (used.has('eval')) facts.opaque = true;
    if (TYPE_ASSERTIONS.some((name) => used.has(name))) facts.checksTypes = true;
    if ([...draft(EFFECTS).uses].some((use) => TEST_FUNCTIONS.test(use))) facts.declaresTests = true;
    const imported = new Set(facts.bindings.map(([local]) => local));
    // The properties that are told apart are parts, and those of an import, which may be a namespace or have parts.
    const topLevel = (use: string) => {
      if (drafts.has(use) || imported.has(rootOf(use))) return use;
      return drafts.has(rootOf(use)) ? rootOf(use) : [];
    };
    const known = (uses: Set<string>) => [...new Set([...uses].flatMap(topLevel))];
    facts.declarations = Array.from(
      drafts,
      ([name, { runs, hash, shape, methods, derived, isStatic, uses, types, exposes }]) => ({
        name,
        hash: runs || name === EFFECTS ? hash.value : undefined,
        shape: shape.value,
        methods,
        derived,
        isStatic,
        uses: known(uses),
        types: known(types),
        exposes: known(exposes),
      }),
    );
    return facts;
  }

  return {
    facts,
    mentions: (node, pattern) => pattern.test(source.slice(node.start, node.end)),
    addImport,
    bindUnnamed,
    draft,
    scan,
    finish,
    allUses,
    isDeclared: (name) => drafts.has(name),
    declare(name, node, isType = false) {
      if (!isType) draft(name).runs = true;
      scan(node, draft(name), isType);
      for (const pragma of pragmas) {
        if (!node || pragma.start < node.start || pragma.start >= node.end) continue;
        placed.add(pragma);
        draft(name).hash.add(pragma.text);
      }
    },
  };
}
