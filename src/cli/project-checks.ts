// Doctor's checks of the project itself: its config, and what the graph is missing.
import { displayPath } from '../config/find.js';
import { sourceFiles, unresolvedIn } from '../engine/documents.js';
import type { Project } from '../engine/project.js';
import { proposedServiceGlobs } from '../engine/service-globs.js';
import { groupBy, lazy } from '../graph/collections.js';
import type { Graph } from '../graph/types.js';
import type { Check, Finding } from '../install/checks.js';
import { count } from '../report/escape.js';
import type { Invocation } from './command.js';
import { analyseShowingProgress, projectFor } from './context.js';

const EXAMPLES = 3;
const some = (items: string[]) => items.slice(0, EXAMPLES).join(', ') + (items.length > EXAMPLES ? ', …' : '');

/** Groups the names by key, and lists the largest groups with their sizes: `@/ (12)`. */
function commonest(names: string[], keyOf: (name: string) => string): string {
  const groups = [...groupBy(names, keyOf)].toSorted(([, a], [, b]) => b.length - a.length);
  return some(groups.map(([key, group]) => `${key} (${group.length})`));
}

function imports(graph: Graph): Finding | undefined {
  const files = sourceFiles(graph).filter((file) => graph.node(file)!.language === 'js');
  const missing = unresolvedIn(graph, files).filter(({ reason }) => !reason.includes('computed'));
  if (files.length === 0) return undefined;
  if (missing.length === 0)
    return { status: 'ok', message: `every local import in ${count(files.length, 'JS/TS file')} resolves` };
  const kinds = commonest(
    missing.map(({ specifier }) => specifier),
    (name) => (name.startsWith('.') ? name : name.replace(/\/.*/, '/')),
  );
  const fix = '"kaskd graph" ends with each, and its reason. For a bundler\'s alias, set "aliases" in the config.';
  return { status: 'warn', message: `${count(missing.length, 'local import')} unresolved: ${kinds}`, fix };
}

function parsing(graph: Graph): Finding {
  const broken = graph.problems().map(({ file }) => file);
  if (broken.length === 0)
    return { status: 'ok', message: `all ${count(sourceFiles(graph).length, 'source file')} parse` };
  const fix = '"kaskd graph" gives each reason. List the files that are no code under "ignore" in the config.';
  return { status: 'warn', message: `${count(broken.length, 'file')} not analysed: ${some(broken)}`, fix };
}

function leftOut(graph: Graph): Finding | undefined {
  const files = graph.files().filter((file) => graph.node(file)!.role === 'generated');
  if (files.length === 0) return undefined;
  const folders = commonest(
    files,
    (file) => /^.*?\b(dist|build|coverage|vendor)\//.exec(file)?.[0] ?? file.replace(/[^/]+$/, ''),
  );
  return {
    status: 'ok',
    message: `${count(files.length, 'file')} taken for build output or vendored code: ${folders}`,
  };
}

export function services(graph: Graph, project: Project): (Finding & { fix: string }) | undefined {
  const globs = proposedServiceGlobs(graph, project);
  const message = 'much of the logic lies outside serviceGlobs, and is not counted as services';
  return globs && { status: 'warn', message, fix: `Set "serviceGlobs": ${JSON.stringify(globs)} in the config.` };
}

export function projectChecks(input: Invocation): Check[] {
  const project = lazy(() => projectFor(input));
  let isConfigured = false;
  const findings = lazy(() =>
    analyseShowingProgress(project(), { kind: 'targets', targets: [] }, 'with tests', ({ after }) => ({
      parsing: parsing(after),
      imports: imports(after),
      services: services(after, project()),
      'left out': leftOut(after),
    })),
  );
  const config = (): Finding => {
    const { configFile } = project();
    isConfigured = true;
    return {
      status: 'ok',
      message: configFile ? `${displayPath(configFile)} is valid` : 'no config file, so the defaults apply',
    };
  };
  const ofGraph = (['parsing', 'imports', 'services', 'left out'] as const).map((name) => ({
    name,
    run: async () => (isConfigured ? (await findings())[name] : undefined),
  }));
  return [{ name: 'config', run: config }, ...ofGraph];
}
