// The style sheet or GraphQL document that another one includes.
import { baseNameOf, extensionOf, folderOf, foldersAbove, inFolder, joinPath } from '../../../graph/paths.js';
import { loadPathsOf } from './aliases.js';
import { firstFound } from './probe.js';
import { pathsMeantBy, resolveSpecifier, type Importer } from './resolve.js';

const EXTENSIONS = ['.scss', '.sass', '.less', '.styl', '.pcss', '.css', '.css.scss'];
/** Load paths are often set where kaskd cannot read them. These are the usual ones, below any folder above the file. */
const USUAL_LOAD_PATHS = ['', 'src', 'styles', 'src/styles', 'app/assets/stylesheets'];

/** `a/b` may be `a/b.scss`, the partial `a/_b.scss`, or `a/b/_index.scss`. The importer's own extension comes first. */
function probeSheet(path: string, { file, snapshot }: Importer): string[] {
  const stems = [path, inFolder(folderOf(path), `_${baseNameOf(path)}`), `${path}/_index`, `${path}/index`];
  const endings = ['', extensionOf(file), ...EXTENSIONS];
  const isSheet = (each: string) => each !== file && /^(asset|test)$/.test(snapshot.roleOf(each) ?? '');
  return firstFound(stems, (stem) => firstFound(endings, (ending) => [stem + ending].filter(isSheet)));
}

/** As `resolveSpecifier`. A path is relative without saying so, and webpack's `~` leads to a package or an alias. */
export function resolveInclude(written: string, importer: Importer): string[] | undefined {
  const { file, snapshot } = importer;
  const specifier = written.replace(/^(~(?!\/)|pkg:)/, '').replace(/\?.*/, '');
  const find = (paths: string[]) => firstFound(paths, (path) => probeSheet(path, importer));
  const isPlain = specifier === written;
  const searches = [
    () => (isPlain || specifier.startsWith('.') ? [joinPath(folderOf(file), specifier)] : []),
    () => pathsMeantBy(specifier, importer),
    () => loadPathsOf(file, snapshot).map((folder) => joinPath(folder, specifier)),
    () =>
      isPlain && !specifier.startsWith('.')
        ? foldersAbove(file).flatMap((above) => USUAL_LOAD_PATHS.map((each) => joinPath(above, each, specifier)))
        : [],
  ];
  const found = firstFound(searches, (paths) => find(paths()));
  if (found.length > 0) return found;
  // A package's `exports` may name a sheet. Its code is never what a sheet includes.
  const exported = resolveSpecifier(specifier, importer);
  const sheets = exported?.filter((each) => snapshot.roleOf(each) === 'asset');
  return sheets?.length || exported?.length === 0 ? sheets : undefined;
}
