// Joins the languages, the file roles and the facts into what the graph needs.
import { memoize, perObject } from '../graph/collections.js';
import type { Linker } from '../graph/link.js';
import type { Declarations } from '../graph/snapshot.js';
import type { Facts, GraphNode } from '../graph/types.js';
import { hasTemporaryProblem } from './extract.js';
import { ALL_LANGUAGES, dialectOf, languageFor, languageResolvedBy, LANGUAGES, parsedBy, requestFor } from './index.js';
import type { Dialect, LinkOptions, Outline, ParseRequest } from './language.js';
import type { Classifier } from './roles.js';
import type { SettingsFacts } from './settings.js';

export interface LinkerSetup extends LinkOptions {
  classify: Classifier;
  /** Without tests, a test file is a node with no facts and no edges. */
  withTests: boolean;
  read(request: ParseRequest): Facts;
}

export function outlineOf(node: GraphNode, facts: Facts | undefined): Outline {
  const language = languageFor(node);
  return language ? language.parser.outline(node.file, parsedBy(language, facts)) : { name: node.file };
}

export interface ProjectLinker extends Linker {
  /** How a file will be parsed when it is added to a graph; undefined if it will not be. */
  dialectToParse(file: string): Dialect | undefined;
}

export function createLinker(setup: LinkerSetup): ProjectLinker {
  const { classify, withTests, read } = setup;
  const isSkipped = ({ role }: Pick<GraphNode, 'role'>) => role === 'test' && !withTests;
  const factsOf = (node: GraphNode) => (isSkipped(node) && node.language ? undefined : read(requestFor(node)));

  const declarations = memoize((node: GraphNode): Declarations => {
    if (isSkipped(node) || node.role === 'ignored') return new Map();
    const language = languageFor(node);
    if (language) return language.linker.declarations(node, parsedBy(language, factsOf(node)));
    return (
      ALL_LANGUAGES.map((each) => each.linker.declarationsOfAsset(node.file, () => factsOf(node))).findLast(Boolean) ??
      new Map()
    );
  });

  const linkedFieldsOf = perObject((node: GraphNode) => {
    const text = () => (factsOf(node) as SettingsFacts | undefined)?.text;
    return ALL_LANGUAGES.map((each) => each.linker.linkedFieldsOf(node.file, text)).find(Boolean);
  });

  return {
    options: setup,
    factsOf,
    linkedFieldsOf,
    declarations,
    unitOf: (language) => LANGUAGES[language].unit,
    dialectToParse(file) {
      const kind = classify(file);
      if (kind.language) return isSkipped(kind) ? undefined : dialectOf(file, kind.language);
      // Nearly every link step reads these, so they are read in bulk with the sources.
      return languageResolvedBy(file) && !file.includes('node_modules/') ? 'settings' : undefined;
    },
    describe(file, oid) {
      const { role, language, runnable } = classify(file);
      const node: GraphNode = { file, oid, role, language, name: file };
      if (!language) return runnable ? { ...node, runnable: true } : node;
      const facts = factsOf(node);
      const { name, declaresTests, checksTypes, framework } = outlineOf(node, facts);
      if (role !== 'test') node.name = name;
      if (runnable === 'yes' || (runnable === 'if it declares tests' && declaresTests)) node.runnable = true;
      if (node.runnable && framework) node.framework = framework;
      if (node.runnable && checksTypes) node.checksTypes = true;
      if (facts?.problem && (role !== 'asset' || hasTemporaryProblem(facts))) node.problem = facts.problem;
      return node;
    },
    mentions(node) {
      const language = languageFor(node);
      const facts = language && parsedBy(language, factsOf(node));
      return (facts && language.linker.mentions(facts)) ?? [];
    },
    link(node, snapshot) {
      const language = languageFor(node);
      if (!language || isSkipped(node)) return { edges: [], unresolved: [] };
      return language.linker.link(node, parsedBy(language, factsOf(node)), snapshot, setup);
    },
  };
}
