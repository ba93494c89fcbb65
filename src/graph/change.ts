/** Path to blob id; undefined removes the path. */
export type Edits = Map<string, string | undefined>;

export interface Change {
  file: string;
  /** A `named` file was asked about, and counts as changed throughout. */
  status: 'added' | 'modified' | 'deleted' | 'renamed' | 'named';
  /** For a named file of which only these symbols were asked about. */
  symbols?: string[];
  /** The old path of a renamed file. */
  from?: string;
  before?: string;
  after?: string;
  special?: 'symlink' | 'submodule';
  /** Other versions of the file that are not this change's doing, such as a merge's incoming side. */
  known?: string[];
}

export interface ChangeSet {
  /** The commit of the old snapshot; undefined when that snapshot is empty. */
  base: string | undefined;
  /** What turns the old snapshot into the new one. */
  edits: Edits;
  /** What is judged: the edits, less those that came from elsewhere. */
  changes: Change[];
}

export function editsOf(changes: Change[]): Edits {
  const edits: Edits = new Map();
  for (const { from } of changes) if (from !== undefined) edits.set(from, undefined);
  for (const { file, after } of changes) edits.set(file, after);
  return edits;
}

/** The paths that a change touches: both sides of a rename. */
export const pathsOf = ({ file, from }: Change): string[] => (from === undefined ? [file] : [file, from]);
