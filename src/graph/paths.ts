// Snapshot paths: relative to the root, with `/`, and the root itself is the empty string.

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

export const baseNameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** `joinPath('a/b', '../c/')` is `a/c`. A path that leaves the root starts with `..`. */
export function joinPath(...parts: string[]): string {
  const kept: string[] = [];
  for (const segment of parts.join('/').split('/')) {
    if (segment === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (segment !== '' && segment !== '.') kept.push(segment);
  }
  return kept.join('/');
}

/** `a/b/c.rb` gives `a/b`, `a` and the root. */
export function foldersAbove(path: string): string[] {
  const folders = [];
  for (let folder = path; folder !== '';) folders.push((folder = folderOf(folder)));
  return folders;
}

export const inFolder = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

/** The rest of a path that lies below a folder. */
export const below = (folder: string, path: string): string => path.slice(inFolder(folder, '').length);

/** `a/b.test.ts` gives `.ts`, and `Gemfile` nothing. */
export const extensionOf = (file: string): string => /\.[^./]+$/.exec(file)?.[0] ?? '';

export const isStory = (file: string): boolean => /\.stor(y|ies)\.\w+$|(^|\/)(\.storybook|__stories__)\//.test(file);
