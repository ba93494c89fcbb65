// The name under which a framework registers a component file.

const wordsOf = (text: string) => text.split(/[-_. ]|(?<=[a-z\d])(?=[A-Z])/).filter(Boolean);

/** Names are compared without case, since `UIButton` is also written `<ui-button>`. */
export const normalised = (name: string): string => name.replace(/[-_. ]/g, '').toLowerCase();

/**
 * `path` starts at the components folder. With `withFolders`, `base/form/Input.vue` is `BaseFormInput`, and so are
 * `base/form/FormInput.vue` and `base/form/input/index.vue`.
 */
export function componentName(path: string, prefix: string, withFolders: boolean): string {
  const folders = path.replace(/(\.(client|server|global|island))*\.\w+$/, '').split('/');
  if (folders.length > 1 && folders.at(-1) === 'index') folders.pop();
  const own = wordsOf(folders.pop()!).map(normalised);
  const before = [prefix, ...(withFolders ? folders.filter((each) => !/^\(.*\)$/.test(each)) : [])].filter(Boolean);
  const isRepeated = (_: string, at: number) =>
    `${own.join('/')}/`.startsWith(`${before.slice(at).flatMap(wordsOf).map(normalised).join('/')}/`);
  const repeated = before.findIndex(isRepeated);
  return normalised([...(repeated === -1 ? before : before.slice(0, repeated)), ...own].join(''));
}
