// The file behind a URL in a page or a style sheet.
import { folderOf, joinPath } from '../../../../graph/paths.js';
import { attempt } from '../../../../runtime/errors.js';
import { pathsMeantBy } from '../../link/resolve.js';
import { besideUser, packageFolderOf, type NamedFile } from './named-file.js';

/** Another host, a fragment, or a part that a template or a preprocessor fills in. */
const IS_NO_FILE = /^([a-z][\w+.-]*:|\/\/|#|@\w+$)|[{}<>$%*\\]/i;
const PUBLIC_FOLDERS = ['', 'public', 'static', 'src'];
const ASSET_PIPELINE = /^(.*\b(?:app|lib|vendor)\/assets)\//;

/** A URL without an extension is more likely a route than a file. */
export function fileAtUrl(url: string, line: number, user: string): NamedFile[] {
  const written = url
    .trim()
    .replace(/(?<=.)[?#](?!\{).*/s, '')
    .replace(/^%PUBLIC_URL%/, '');
  const path = attempt(() => decodeURI(written)) ?? written;
  if (IS_NO_FILE.test(path) || !/\.\w+$/.test(path)) return [];
  const common = { line, written: path, ifRemoved: 'certain' } as const;
  if (path.startsWith('/')) {
    const pathsFrom: NamedFile['pathsFrom'] = (file, side) =>
      [folderOf(file), packageFolderOf(file, side)].flatMap((root) =>
        PUBLIC_FOLDERS.map((each) => joinPath(root, each, path)),
      );
    // A server may answer any other URL from the root.
    const isSource = path.startsWith('/src/');
    return [{ ...common, pathsFrom, hasOtherBases: true, ifNew: isSource ? 'certain' : undefined }];
  }
  const isRelative = path.startsWith('.');
  const pathsFrom: NamedFile['pathsFrom'] = (file, side) => {
    const assets = ASSET_PIPELINE.exec(file)?.[1];
    return [
      ...besideUser(path)(file),
      ...(isRelative ? [] : pathsMeantBy(path.replace(/^~(?!\/)/, ''), side.importerAt(file))),
      ...(file.endsWith('.html') ? [joinPath(packageFolderOf(file, side), 'public', path)] : []),
      ...(assets ? ['images', 'fonts'].map((each) => joinPath(assets, each, path)) : []),
    ];
  };
  // A preprocessor leaves a URL as it is, so it starts from wherever the compiled sheet is served.
  const isExact = isRelative && /\.(css|vue|svelte|astro|html)$/.test(user) && !ASSET_PIPELINE.test(user);
  const mayBePackage = /^(~(?!\/)|@\w)/.test(path);
  return [
    { ...common, pathsFrom, hasOtherBases: !isExact, ifNew: mayBePackage ? undefined : isExact ? 'certain' : 'likely' },
  ];
}
