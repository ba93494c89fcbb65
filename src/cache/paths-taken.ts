// Notes which large parts of the program have run, so that cli/start.ts knows when its compiled code is incomplete.
export const pathsTaken = new Set<string>();

export function tookPath(name: string): void {
  pathsTaken.add(name);
}
