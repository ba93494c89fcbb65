// A published package loses an export of its entry points, and its version does not say so.
import { pathsOf, type Change } from '../../../graph/change.js';
import { perObject } from '../../../graph/collections.js';
import type { LinkedGraph } from '../../../graph/link.js';
import { baseNameOf, folderOf, foldersAbove, inFolder } from '../../../graph/paths.js';
import type { Comparison, HazardCheck } from '../../language.js';
import { asObject, parseSettings, type Json } from '../../settings.js';
import { starSpecifiers } from '../facts.js';
import { resolveInPackage } from '../link/entries.js';
import { importerAt } from '../link/resolve.js';
import { codeModelsOf } from '../model/index.js';
import { moduleIn } from '../model/modules.js';

const manifestAt = (file: string, graph: LinkedGraph): Json =>
  (graph.node(file) && parseSettings(graph.facts(file))) || {};

/** An app may lack `private`, but then it rarely names an entry point either. */
const isPublished = ({ name, version, private: isPrivate, exports, main, module, types }: Json) =>
  !!name && !!version && !isPrivate && !!(exports ?? main ?? module ?? types);

/** The names and the `export *` that a change takes from one module. */
function lostBy({ file, from = file }: Change, { before, after }: Comparison): string[] {
  const namesIn = (graph: LinkedGraph, path: string) => {
    const facts = graph.node(path)?.role === 'source' ? moduleIn(graph, path) : undefined;
    return [...(facts?.exports.map(([name]) => name) ?? []), ...starSpecifiers(facts)];
  };
  const [old, now] = [namesIn(before, from), new Set(namesIn(after, file))];
  return after.node(file)?.problem ? [] : old.filter((name) => !now.has(name));
}

const entriesIn = ({ exports, main, module, types }: Json) => JSON.stringify([exports, main, module, types]);

/** The package.json of each published package that may have lost something. */
const packagesOf = perObject((comparison: Comparison): string[] => {
  const { before, after, changes } = comparison;
  const mayLose = (change: Change) =>
    baseNameOf(change.file) === 'package.json'
      ? entriesIn(manifestAt(change.file, before)) !== entriesIn(manifestAt(change.file, after))
      : lostBy(change, comparison).length > 0;
  const manifests = changes.filter(mayLose).flatMap(({ file, from = file }) => {
    const nearest = foldersAbove(from)
      .map((folder) => inFolder(folder, 'package.json'))
      .find((each) => before.node(each));
    return nearest !== undefined && before.nodeOf(nearest).role !== 'test' ? nearest : [];
  });
  return [...new Set(manifests)].filter((file) =>
    [before, after].every((graph) => isPublished(manifestAt(file, graph))),
  );
});

/** By semantic versioning, the first number that is not 0 marks a breaking change. A prerelease promises nothing. */
function announcesBreak(manifest: string, { before, after, textsOf }: Comparison): boolean {
  const [old, now] = [manifestAt(manifest, before), manifestAt(manifest, after)];
  const series = ({ version }: Json) => /^(0\.){0,2}\d+/.exec(String(version))?.[0];
  if (series(old) !== series(now) || old.name !== now.name || String(now.version).includes('-')) return true;
  const levels = String(now.version).startsWith('0.') ? ['major', 'minor'] : ['major'];
  const changesets = after.files().filter((file) => /(^|\/)\.changeset\/[^/]*\.md$/.test(file));
  const bumps = textsOf(changesets.map((file) => after.nodeOf(file))).flatMap((text) => [
    ...text.matchAll(/^["']?([^\s"':]+)["']?\s*:\s*["']?(\w+)/gm),
  ]);
  return bumps.some(([, name, level = '']) => name === now.name && levels.includes(level));
}

/** The subpaths that are written out. The package itself is the empty one. */
function subpathsOf({ exports }: Json): string[] {
  const listed = Object.entries(asObject(exports)).filter(([key]) => key.startsWith('.'));
  return listed.length > 0
    ? listed.flatMap(([key, target]) => (key.includes('*') || target === null ? [] : key.slice(2)))
    : [''];
}

function lossesAt(manifest: string, subpath: string, comparison: Comparison): { file: string; name: string }[] {
  const folder = folderOf(manifest);
  const changes = comparison.changes.filter(({ file }) => file.startsWith(inFolder(folder, '')));
  const exportsOn = (side: 'before' | 'after') => {
    const graph = comparison[side];
    const importer = importerAt(manifest, graph.snapshot(false), graph.linkOptions);
    const entries = resolveInPackage(folder, subpath, [], importer).filter((file) => moduleIn(graph, file));
    const lists = entries.map((file) => codeModelsOf(comparison)[side].exportedNames(file));
    return {
      entries,
      names: lists.flatMap(({ names }) => names),
      isComplete: lists.length > 0 && lists.every((each) => each.isComplete),
    };
  };
  const listed = manifestAt(manifest, comparison.after);
  const hasPattern = Object.keys(asObject(listed.exports)).some((key) => key.includes('*'));
  if (!subpathsOf(listed).includes(subpath)) return hasPattern ? [] : [{ file: manifest, name: `./${subpath}` }];

  const [old, now] = [exportsOn('before'), exportsOn('after')];
  const paths = changes.flatMap(pathsOf);
  const lost = now.isComplete ? [...new Set(old.names)].filter((name) => !now.names.includes(name)) : [];
  return lost.map((name) => {
    const losing = changes.filter((change) => lostBy(change, comparison).includes(name)).map(({ file }) => file);
    const changedEntry = now.entries.find((file) => paths.includes(file));
    const file =
      now.entries.find((each) => losing.includes(each)) ??
      losing[0] ??
      changedEntry ??
      changes.find((each) => lostBy(each, comparison).length > 0)?.file;
    return { file: file ?? manifest, name };
  });
}

export const publicExport: HazardCheck = {
  id: 'public-export',
  concerns: (comparison) => packagesOf(comparison).length > 0,
  find: (comparison) =>
    packagesOf(comparison).flatMap((manifest) => {
      const old = manifestAt(manifest, comparison.before);
      const losses = announcesBreak(manifest, comparison)
        ? []
        : subpathsOf(old).flatMap((subpath) => lossesAt(manifest, subpath, comparison));
      return Array.from(new Map(losses.map((loss) => [loss.name, loss])).values(), ({ file, name }) => ({
        file,
        line: 1,
        subject: name,
        reason: `${String(old.name)} no longer exports ${name}, so code that imports it will break on an ordinary update.`,
        remedy:
          'Keep it, marked as deprecated, until the next major version. Or raise the major version, or add a changeset that does.',
      }));
    }),
};
