/** Path to blob id; undefined removes the path. */
export type Edits = Map<string, string | undefined>;

export interface Change {
  file: string;
  /** `named`: the user gave the file as an argument, and it is treated as if all of it had changed. */
  status: 'added' | 'modified' | 'deleted' | 'renamed' | 'named';
  /** Set if the user named only these symbols of the file. */
  symbols?: string[];
  /** The old path of a renamed file. */
  from?: string;
  before?: string;
  after?: string;
  special?: 'symlink' | 'submodule';
  /** The blob ids of versions that came from elsewhere, such as the incoming side of a merge. */
  known?: string[];
}

export interface ChangeSet {
  /** The commit of the old snapshot; undefined when that snapshot is empty. */
  base: string | undefined;
  /** What turns the old snapshot into the new one. */
  edits: Edits;
  /** The edits to judge. Those that a merge only brings in are left out. */
  changes: Change[];
  /** For a merge: its parents besides the base, and all its changes, those that it only brings in too. */
  merge?: { parents: string[]; changes: Change[] };
  /** Finds the commits in which some of the changes were made, before they were merged or rebased. */
  earlier?(): string[];
  /** For a branch whose base has moved on since their merge base: the commit that the base is at. */
  newerBase?: string;
  /** The new snapshot is the index, so the work tree may have files that were meant to be in it. */
  isStaged?: true;
  /** The base is a commit of a branch, and may not be deployed itself. */
  isOnBranch?: true;
}

export function editsOf(changes: Change[]): Edits {
  const edits: Edits = new Map();
  for (const { from } of changes) if (from !== undefined) edits.set(from, undefined);
  for (const { file, after } of changes) edits.set(file, after);
  return edits;
}

/** The paths that a change touches: both sides of a rename. */
export const pathsOf = ({ file, from }: Change): string[] => (from === undefined ? [file] : [file, from]);
