// Reading the facts of a large test takes longer than the rest of a hook. Its text shows whether that is needed.
import { isBuiltin } from 'node:module';
import { attempt } from '../../../runtime/errors.js';
import type { Comparison } from '../../language.js';
import { apparentImports, apparentMocks } from '../extract/import-text.js';
import { parseModule } from '../extract/module.js';
import { NAMESPACE } from '../facts.js';
import { jsDialectOf } from '../files.js';
import { importerAt, resolveSpecifier } from '../link/resolve.js';
import { splitSpecifier } from '../link/workspaces.js';
import { modelsOf } from '../model/index.js';
import { isDeclaredAbove } from './manifests.js';

/** Whether a test parses, and all that it seems to import is there. */
export function seemsSound(test: string, comparison: Comparison): boolean {
  const { after, changes, textsOf } = comparison;
  const [source = ''] = textsOf([after.nodeOf(test)]);
  const importer = importerAt(test, after.snapshot(true), after.linkOptions);
  const isChangedTest = (file: string) =>
    after.nodeOf(file).role === 'test' && changes.some((each) => each.file === file);
  const mayExport = (file: string, name: string) =>
    name === NAMESPACE || modelsOf(comparison).after.resolveExport(file, name).status !== 'missing';

  const resolves = apparentImports(source).every(({ specifier, names }) => {
    const files = resolveSpecifier(specifier, importer);
    if (!files) return isBuiltin(specifier) || isDeclaredAbove(test, splitSpecifier(specifier)[0], after);
    return files.some((file) => !isChangedTest(file) && names.every((name) => mayExport(file, name)));
  });
  const mocksResolve = apparentMocks(source).every((specifier) => resolveSpecifier(specifier, importer)?.length !== 0);
  // The parser throws on a source that is too deep.
  return resolves && mocksResolve && attempt(() => parseModule(source, jsDialectOf(test) ?? 'js').isClean) === true;
}

/** The tests that seem to mock a module which the change moves or deletes. No test is read unless it does that. */
export function testsWithLostMocks({ before, after, changes, textsOf }: Comparison): string[] {
  const isVacated = (path: string) => before.node(path)?.language === 'js' && !after.node(path);
  const vacated = new Set(
    changes.map(({ file, from }) => from ?? file).filter((path) => isVacated(path) && !before.nodeOf(path).runnable),
  );
  if (vacated.size === 0) return [];
  const tests = after
    .files()
    .map(after.nodeOf)
    .filter(({ role, language }) => role === 'test' && language === 'js');
  const texts = textsOf(tests);
  const [old, now] = [before, after].map((graph) => {
    const snapshot = graph.snapshot(true);
    return (specifier: string, test: string) =>
      resolveSpecifier(specifier, importerAt(test, snapshot, graph.linkOptions)) ?? [];
  });
  const isLost = (specifier: string, test: string) =>
    old!(specifier, test).some((file) => vacated.has(file)) && now!(specifier, test).length === 0;
  return tests.flatMap(({ file }, at) =>
    apparentMocks(texts[at] ?? '').some((each) => isLost(each, file)) ? file : [],
  );
}
