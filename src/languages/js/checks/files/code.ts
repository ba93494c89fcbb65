// The files that a module or a style sheet names by path.
import { folderOf, joinPath } from '../../../../graph/paths.js';
import { CWD, HERE } from '../../conventions.js';
import { isToolConfig } from '../../files.js';
import type { PathSite } from '../../names.js';
import { besideUser, packageFolderOf, type NamedFile } from './named-file.js';
import { fileAtUrl } from './urls.js';

const isBundlerConfig = (file: string) =>
  isToolConfig(file) || /(^|\/)((tsup|tsdown|build|rslib)\.config|(es)?build|bundle)\.[cm]?[jt]s$/.test(file);

export function filesAtSite({ line, path, how }: PathSite, user: string): NamedFile[] {
  if (how === 'url') return fileAtUrl(path, line, user);
  const isBeside = path.startsWith(HERE);
  const written = joinPath(path.replace(HERE, '.').replace(CWD, '.'));
  if (written === '' || /^\/|[*!?{<:\s]/.test(path.replace(/^<\w+>/, '.'))) return [];
  // The working directory is usually the package's folder, or the repository's.
  const pathsFrom: NamedFile['pathsFrom'] = isBeside
    ? besideUser(written)
    : (file, side) => [packageFolderOf(file, side), folderOf(file), ''].map((base) => joinPath(base, written));
  const hasExtension = /[^./]\.\w+$/.test(written);
  if (how === 'read') {
    // Compiled code has another folder, and a file that was never tracked may be made at run time.
    const ifNew = isBeside && hasExtension ? 'likely' : undefined;
    return [
      {
        line,
        written,
        pathsFrom,
        hasOtherBases: true,
        mayBeCompiled: true,
        ifRemoved: isBeside ? 'certain' : 'likely',
        ifNew,
      },
    ];
  }
  // A bare entry may be a package.
  const isPath = /^(\.|<|src\/)/.test(path);
  if (!isBundlerConfig(user) || !(isPath || hasExtension)) return [];
  const ifNew = isPath ? (isBeside ? 'certain' : 'likely') : undefined;
  return [{ line, written, pathsFrom, isModule: true, hasOtherBases: !isBeside, ifRemoved: 'certain', ifNew }];
}
