// The lines on which a module uses a symbol that someone has asked about.
import type { Comparison } from '../../language.js';
import { definitionIn } from '../../resolution.js';
import { instanceMemberIn } from '../facts.js';
import { modelsOf } from '../model/index.js';

/** It leaves out a member of the same name that belongs to a class in another file. */
export function linesUsing(file: string, names: string[], comparison: Comparison): number[] {
  const model = modelsOf(comparison).after;
  const { members, calls } = model.sitesOf(file);
  const named = members.filter(({ name, how }) => how !== 'import' && names.includes(name));
  const unrelated = named.filter(({ of, name }) =>
    definitionIn(model.resolveMember(model.valueOf(file, of), name))?.every(
      (each) => instanceMemberIn(each.name) && !comparison.changes.some((change) => change.file === each.file),
    ),
  );
  const isPlainCall = (line: number, label: string) => !named.some((site) => site.line === line && site.name === label);
  const uses = [
    ...named.filter((site) => !unrelated.includes(site)),
    ...calls.filter(({ line, label }) => names.includes(label) && isPlainCall(line, label)),
  ];
  return uses.map(({ line }) => line);
}
