// The names in a file's strings that no compiler checks: paths, translation keys and the classes of a style sheet.

/** A path in code or in a style sheet. In code it may start with HERE or CWD. */
export interface PathSite {
  line: number;
  path: string;
  /** `read`: the code opens or starts the file. `entry`: it is a bundler's option. `url`: it is in `url()`. */
  how: 'read' | 'entry' | 'url';
}

export interface TranslationSite {
  line: number;
  /** With the prefix that its translate function was given. */
  key: string;
  /** Empty if the code names none. */
  namespaces: string[];
  /** The translate function comes from elsewhere, as a parameter does, and may add a prefix. */
  mayHavePrefix?: true;
  /** The call may pass a `context`, which i18next appends to the key. */
  mayHaveContext?: true;
}

/** What a style sheet exports if it is a CSS module. */
export interface SheetNames {
  /** Its classes, ids, keyframes and values. */
  names: string[];
  /** `-large` for `&-large`, which extends the class around it. */
  suffixes: string[];
  /** `size-` for `.size-#{$n}`. An empty one stands for any name. */
  prefixes: string[];
}

/** `img/logo.dark.svg?v=2` gives `logo`. The graph lists a file under the stems of the paths that it has. */
export const fileStemOf = (path: string): string =>
  path
    .replace(/[?#].*|\/+$/g, '')
    .replace(/.*\//, '')
    .replace(/(?<=.)\..*/, '');

export const fileMention = (path: string): string => `file:${fileStemOf(path)}`;

/** By the last segment, since a prefix or a namespace may supply the others. */
export const keyMention = (key: string): string => `key:${key.replace(/.*[.:]/s, '')}`;
