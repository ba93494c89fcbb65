// A new `@import`, `@use` or `@forward` of a style sheet that is not there. import.ts reports one that is removed.
import { baseNameOf, folderOf, joinPath } from '../../../graph/paths.js';
import { nearlyIdentical } from '../../../text/suggest.js';
import { isGitIgnored } from '../../ignored.js';
import type { Import, JsFacts } from '../facts.js';
import { isIncludable } from '../files.js';
import { resolveInclude } from '../link/includes.js';
import { looksLocal } from '../link/loose.js';
import { isRelative, pathsMeantBy } from '../link/resolve.js';
import type { Context, JsCheck } from './context.js';
import { GENERATED } from './missing-file.js';
import { forEachNewImport, type ImportFault, type Side } from './new-imports.js';

const includesIn = (_file: string, facts: JsFacts | undefined): Import[] =>
  facts?.imports.filter(({ kind }) => kind === 'include') ?? [];

/** `a/_sizes.scss` gives `a/sizes`. */
const stemOf = (path: string) => path.replace(/(^|\/)_(?=[^/]*$)/, '$1').replace(/(?<=[^./])\.[^/]*$/, '');

function missingSheetOf(written: string, file: string, side: Side, { comparison }: Context): ImportFault | undefined {
  const [importer, { graph }] = [side.importerAt(file), side.model];
  if (/^\/|[*$]|node_modules/.test(written) || GENERATED.test(written)) return undefined;
  const isLocal = resolveInclude(written, importer)?.length === 0;
  if (!isLocal && !looksLocal(written, file, importer.snapshot)) return undefined;
  const path = (isLocal && pathsMeantBy(written, importer)[0]) || joinPath(folderOf(file), written);
  const [folder, name] = [folderOf(path), baseNameOf(stemOf(path))];
  const variants = ['', '.css', '.scss'].flatMap((ending) => [path + ending, joinPath(folder, `_${name}${ending}`)]);
  const mayExist = (each: string) => isGitIgnored(each, graph) || comparison.isBehindLink?.(each);
  if (path.startsWith('..') || variants.some(mayExist)) return undefined;

  const beside = importer.snapshot.under(folder).filter((each) => folderOf(each) === folder && each !== file);
  if (beside.some((each) => stemOf(each) === stemOf(path) && !/\.[jt]sx?$/.test(each))) return undefined;
  const near = nearlyIdentical(name, beside.filter(isIncludable).map(stemOf).map(baseNameOf));
  // A load path or a gem may supply a bare name.
  if (!isLocal && !near) return undefined;
  const ending = `/${stemOf(written).replace(/^(\.\.?\/)+/, '')}`;
  // Sass looks in its load paths for a relative path too.
  if (
    !file.endsWith('.css') &&
    written.startsWith('./') &&
    graph.files().some((each) => stemOf(each).endsWith(ending) && isIncludable(each))
  )
    return undefined;
  const reason = `leads to no file${near ? ` (did you mean ${near}?)` : ''}`;
  return { symbol: written, reason, certainty: isRelative(written) && near ? 'certain' : 'likely', key: name };
}

export const includeCheck: JsCheck<Import> = { id: 'import', ...forEachNewImport(missingSheetOf, includesIn) };
