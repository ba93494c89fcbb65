// The name, description and superclass that reports show for a Ruby file.
import type { Graph } from '../../../graph/types.js';
import type { Outline } from '../../language.js';
import { memberAt, rubyFactsIn, type RubyFacts } from '../facts.js';
import { constantsOf, mainDeclaration, Ownership, writtenName } from '../model/declarations.js';

export function outline(file: string, facts: RubyFacts | undefined): Outline {
  const main = facts && mainDeclaration(constantsOf(file, facts));
  const { description } = (main && facts.definitions[main.position]) ?? {};
  return {
    name: main ? writtenName(main) : file,
    description,
    declaresTests: facts?.declaresTests,
  };
}

/** The files that declare a constant which is not their main one, such as a nested class. */
export function filesDeclaring(name: string, graph: Graph): string[] {
  return graph.files().filter((file) => {
    const facts = rubyFactsIn(graph, file);
    if (!facts) return false;
    return constantsOf(file, facts).some((each) => each.ownership > Ownership.namespace && writtenName(each) === name);
  });
}

/** The superclass of a file's main class: its full name if the repository has it, and otherwise as written. */
export function superclassIn(file: string, graph: Graph): string | undefined {
  const facts = rubyFactsIn(graph, file);
  if (!facts) return undefined;
  const main = mainDeclaration(constantsOf(file, facts));
  if (!main?.superclass) return undefined;
  const edge = graph.links(file).edges.find(({ kind, use }) => {
    const reference = kind === 'inherit' && use !== undefined ? facts.references[use] : undefined;
    return reference && memberAt(facts, reference).owner === main.position;
  });
  const home = edge?.to ?? file;
  const homeFacts = graph.facts(home) as RubyFacts;
  const written = main.superclass.replace(/^::/, '');
  const names = constantsOf(home, homeFacts)
    .filter(({ position }) => home !== file || position < main.position)
    .map(writtenName);
  return names.find((name) => `::${name}`.endsWith(`::${written}`)) ?? (edge ? graph.nodeOf(home).name : written);
}
