// A path that leads to no file: in package.json, a bundler's config, a page, a style sheet's `url()`, or a read.
import { baseNameOf, folderOf } from '../../../graph/paths.js';
import { goneReason } from '../../../graph/findings.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import type { Check, Finding, Unresolved } from '../../check.js';
import { isManifest, isPage } from '../files.js';
import { fileMention, fileStemOf } from '../names.js';
import type { Context, Source } from './context.js';
import { namedFilesIn } from './files/index.js';
import {
  hasBuildScript,
  mayBeBuilt,
  mayBeUntracked,
  packageFolderOf,
  sourceOf,
  targetOf,
  type NamedFile,
} from './files/named-file.js';
import { vacatedPaths } from './import.js';
import { manifestAt } from './manifests.js';
import { GENERATED } from './missing-file.js';
import { factsToCheck, oldVersionOf, sidesOf } from './new-imports.js';

/** Any file, since a package.json or a page is no module. */
export type AnySource = Pick<Source, 'file' | 'side'>;

const LOADED_BY_PAGES =
  /\.([cm]?[jt]sx?|s?css|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?|mp[34]|webm|webmanifest|json)$/;
/** Their paths are those of the project that is made from them. */
const TEMPLATE = /(^|\/)[_.]*([\w-]+[-_])?(templates?|generators?|blueprints?|scaffolds?|fixtures?|vendor)[\w-]*\//;

function usersOfRemovedFiles(context: Context): string[] {
  const { after, changes, comparison } = context;
  const removed = [...vacatedPaths(context).keys()];
  if (removed.length === 0) return [];
  // A path may end at the folder.
  const names = [
    ...new Set(
      removed
        .flatMap((path) => [path, folderOf(path)])
        .filter(Boolean)
        .map(fileStemOf),
    ),
  ];
  const loaded = removed.filter((path) => LOADED_BY_PAGES.test(path));
  const mayLoad = (page: string) => {
    const folder = packageFolderOf(page, sidesOf(context).after);
    return loaded.some((path) => path.startsWith(folder));
  };
  const settings = after.graph.files().filter((file) => isManifest(file) || (isPage(file) && mayLoad(file)));
  const texts = comparison.textsOf(settings.map(after.graph.nodeOf));
  const moved = changes.flatMap(({ file, from }) => (from && (isPage(file) || after.factsOf(file)?.paths) ? file : []));
  return [
    ...settings.filter((_, at) => names.some((name) => texts[at]?.includes(name))),
    ...after.mentioning(names.map(fileMention)),
    ...moved,
  ];
}

function breakOf(named: NamedFile, { file }: AnySource, context: Context): Finding | undefined {
  const { before, after } = sidesOf(context);
  const oldPath = context.oldPathOf(file);
  const target = targetOf(named, oldPath, before);
  if (target === undefined || targetOf(named, file, after) !== undefined) return undefined;
  const change = vacatedPaths(context).get(target);
  const paths = [...named.pathsFrom(file, after).slice(0, 1), ...(change ? [target] : [])];
  if (paths.some((path) => mayBeUntracked(path, after, context.comparison))) return undefined;
  if (!change) {
    const certainty = named.hasOtherBases ? 'likely' : named.ifRemoved;
    return oldPath === file
      ? undefined
      : { symbol: named.written, reason: `no longer leads to ${target}`, certainty, cause: file };
  }
  const source = sourceOf(target, file, after);
  const isCompiled =
    source && (!/\.[cm]?[jt]sx?$/.test(source) || (named.mayBeCompiled && hasBuildScript(file, after)));
  if (
    isCompiled ||
    (GENERATED.test(folderOf(target)) && hasBuildScript(file, after) && !change.from && named.mayBeCompiled)
  )
    return undefined;
  // With other bases, the file may have moved to one of them.
  const mayBeFound = named.hasOtherBases && change.from && change.file.endsWith(`/${endingOf(named)}`);
  const certainty = source || mayBeFound ? 'likely' : named.ifRemoved;
  return { symbol: target, reason: goneReason(change.from && change.file), certainty, cause: change.file };
}

const endingOf = ({ written }: NamedFile) => written.replace(/^([.~@]*\/)+/, '');

function faultOf(named: NamedFile, { file, side: which }: AnySource, context: Context): Unresolved[] {
  const side = sidesOf(context)[which];
  const { line, written, ifNew, hasOtherBases } = named;
  if (!ifNew || TEMPLATE.test(file) || targetOf(named, file, side) !== undefined) return [];
  const paths = named.pathsFrom(file, side);
  const [path = ''] = paths;
  if (mayBeBuilt(path, file, side) || paths.some((each) => mayBeUntracked(each, side, context.comparison))) return [];
  const files = side.model.graph.files();
  const ending = `/${endingOf(named)}`;
  const endsAlike = (each: string) =>
    `/${each}`.endsWith(ending) || (named.isModule && `/${each}`.includes(`${ending}.`));
  if (hasOtherBases && files.some(endsAlike)) return [];
  const beside = files.filter((each) => folderOf(each) === folderOf(path)).map(baseNameOf);
  // A folder of which nothing is tracked may be filled by a build or a gem.
  if (ifNew === 'likely' && beside.length === 0) return [];
  const near = nearlyIdentical(baseNameOf(path), beside);
  const reason = `leads to no file${near ? ` (did you mean ${near}?)` : ''}`;
  return [{ line, symbol: written, reason, certainty: ifNew, key: baseNameOf(written) }];
}

function hasNewPaths(file: string, context: Context): boolean {
  const { before, after, comparison } = context;
  if (!after.graph.node(file)) return false;
  if (isPage(file)) return true;
  if (isManifest(file)) {
    const [old, now] = [before, after].map(({ graph }) =>
      JSON.stringify(manifestAt(graph)(file), (key, value) => (/^version$|ependencies$/.test(key) ? undefined : value)),
    );
    return comparison.isAudit === true || old !== now;
  }
  return (
    factsToCheck(file, context)?.paths?.some((path) => !oldVersionOf(file, context)?.paths?.includes(path)) ?? false
  );
}

const usesIn = ({ file, side }: AnySource, context: Context) => namedFilesIn(file, sidesOf(context)[side]);

export const fileCheck: Check<Context, AnySource, NamedFile> = {
  id: 'file',
  candidates: usersOfRemovedFiles,
  uses: usesIn,
  judge: breakOf,
  mayHaveUnresolved: hasNewPaths,
  unresolved: (source, context) => usesIn(source, context).flatMap((named) => faultOf(named, source, context)),
};
