// Adds to a module's facts what frameworks and bundlers read from it. A quick test of the text decides whether the tree
// is walked.
import { lazy } from '../../../graph/collections.js';
import type { ConventionFacts } from '../conventions.js';
import type { JsDialect } from '../files.js';
import { MAY_NAME_TEMPLATE, templateLoads } from './angular.js';
import { freeNames } from './free-names.js';
import { includesIn } from './includes.js';
import type { ModuleBuilder } from './module-builder.js';
import { markNamedPaths, mayBuildUrl } from './named-paths.js';
import { apparentKeys, apparentPaths, defaultLanguageIn } from './names/text.js';
import { MAY_HOLD_SETTINGS, settingsIn } from './settings.js';
import { mayUseStimulus, stimulusIn } from './stimulus.js';
import type { Node } from './syntax.js';
import { MAY_VISIT, visitsIn } from './visits.js';

interface Parsed {
  source: string;
  dialect: JsDialect;
  program: Node;
  markup: string | undefined;
  lineAt(offset: number): number;
}

/** A longer file is taken not to be a config. */
const MAX_CONFIG_LENGTH = 50_000;

const mayBeConfig = (source: string) => source.length <= MAX_CONFIG_LENGTH && MAY_HOLD_SETTINGS.test(source);

/** Whether `readConventions` would look into the bodies of functions. */
export const needsWholeTree = (source: string): boolean =>
  MAY_NAME_TEMPLATE.test(source) ||
  MAY_VISIT.test(source) ||
  mayBeConfig(source) ||
  mayUseStimulus(source) ||
  mayBuildUrl(source);

/** Every node of a tree, level by level, so that an outer declaration comes before an inner one. */
function nodesIn(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes)
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.push(child as Node);
  return nodes;
}

export function readConventions({ source, dialect, program, markup, lineAt }: Parsed, module: ModuleBuilder): void {
  const facts: ConventionFacts = module.facts;
  const nodes = lazy(() => nodesIn(program));
  for (const include of includesIn(source, dialect)) facts.imports.push(include);
  if (MAY_NAME_TEMPLATE.test(source))
    for (const node of nodes()) for (const load of templateLoads(node)) module.addImport(load, node);
  if (MAY_VISIT.test(source)) facts.visits = visitsIn(nodes()).map(([url, { start }]) => [url, lineAt(start)]);
  if (mayBuildUrl(source)) markNamedPaths(nodes(), facts.imports, source, lineAt);
  if (mayBeConfig(source)) facts.settings = settingsIn(nodes());
  if (program.type === 'Program' && mayUseStimulus(source))
    Object.assign(facts, stimulusIn(program.body, nodes(), facts));
  facts.paths = apparentPaths(source, dialect);
  facts.keys = apparentKeys(source);
  facts.defaultLanguage = defaultLanguageIn(source);
  facts.free = freeNames(module, source, dialect === 'component' ? markup : undefined).join(' ') || undefined;
}
