// How a change crosses the edges that import no name: to a style sheet, an MDX page, an automatic import or a config.
import { memoize } from '../../../graph/collections.js';
import { NO_STEP, WHOLE, WHOLE_FILE, type MarkSet, type Propagate, type Step } from '../../../graph/marks.js';
import type { Graph } from '../../../graph/types.js';
import { rootOf } from '../facts.js';
import { jsDialectOf } from '../files.js';
import { namesLeftToFramework } from '../link/auto-imports.js';
import { parseMark } from '../marks.js';
import { moduleIn } from '../model/modules.js';
import { merged } from './steps.js';

const isStyleOrProse = memoize((file: string) => jsDialectOf(file) === 'style' || jsDialectOf(file) === 'mdx', 50_000);
const STORYBOOK = /^(@storybook\/|storybook\/)|\.stories(\.\w+)?$/;

/** `acrossImports` has the rules for all other edges. */
export function withConventions(graph: Graph, acrossImports: Propagate): Propagate {
  const unbound = memoize((file: string) =>
    graph.edges(file).filter(({ kind }) => kind === 'auto-import' || kind === 'resolution'),
  );

  /** It is not known which of a module's declarations use a name that it does not import. */
  function acrossAutoImport(marks: MarkSet, dependent: string): Step {
    const facts = moduleIn(graph, dependent);
    if (marks.has(WHOLE_FILE) || !facts) return { hit: true, onward: WHOLE };
    const names = new Set(['default', ...namesLeftToFramework(facts)]);
    const used = [...marks].map(parseMark).filter(({ name }) => names.has(rootOf(name)));
    if (used.length === 0) return NO_STEP;
    return { hit: true, onward: used.some(({ kind }) => kind !== 'type') ? WHOLE : undefined };
  }

  function across(file: string, marks: MarkSet, dependent: string): Step {
    const kind = unbound(dependent).find(({ to }) => to === file)?.kind;
    const step = kind === 'auto-import' ? acrossAutoImport(marks, dependent) : NO_STEP;
    return merged([step, acrossImports(file, kind === 'resolution' ? WHOLE : marks, dependent)]);
  }

  const isStory = (file: string) => moduleIn(graph, file)?.imports.some(({ specifier }) => STORYBOOK.test(specifier));

  return (file, marks, dependent) => {
    if (!isStyleOrProse(file) && !isStyleOrProse(dependent)) return across(file, marks, dependent);
    // Styles and prose change how their importer looks, and nothing that it exports.
    return isStyleOrProse(dependent) && isStory(dependent) ? NO_STEP : { hit: across(file, marks, dependent).hit };
  };
}
