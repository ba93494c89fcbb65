// The lines on which a module uses some exports or members.
import { WHOLE_FILE, type MarkSet } from '../../../graph/marks.js';
import type { Comparison, NameUse } from '../../language.js';
import { definitionIn } from '../../resolution.js';
import { CONSTRUCTOR, instanceMemberIn, lastNameOf, NAMESPACE, rootOf } from '../facts.js';
import { isDeclarationToken, parseDeclarationMark, parseMark } from '../marks.js';
import { modelsOf } from '../model/index.js';

/** A constructor is called by its class's name. */
export const namesMarked = (marks: MarkSet): string[] =>
  [...marks]
    .filter((token) => token !== WHOLE_FILE)
    .map((token) => (isDeclarationToken(token) ? parseDeclarationMark(token) : parseMark(token)))
    .map(({ name }) => lastNameOf(name.replace(`.${CONSTRUCTOR}`, '')));

/**
 * It leaves out a member of the same name that belongs to a class in another file. With no names, it gives the uses of
 * all that the module imports from `source`.
 */
export function usesOf(file: string, names: string[], source: string, comparison: Comparison): NameUse[] {
  const model = modelsOf(comparison).after;
  const { members, calls, importUses } = model.sitesOf(file);
  const imports = new Set(comparison.graph.edges(file).flatMap(({ to, use }) => (to === source ? [use] : [])));
  const imported = new Map(
    model
      .factsOf(file)
      ?.bindings.filter(([, { from }]) => imports.has(from))
      .map(([local, { name }]) => [local, name === NAMESPACE ? local : name]),
  );
  const ofImports = importUses.flatMap(([local, line]) => {
    const name = imported.get(local);
    return name !== undefined && (names.length === 0 || names.includes(name)) ? { line, name } : [];
  });
  const named = members.filter(({ name, how }) => how !== 'import' && names.includes(name));
  // A property that is no function of its own may hold the function that is asked about.
  const isMethod = ({ file: home, name }: { file: string; name: string }) =>
    instanceMemberIn(name) ||
    (name !== rootOf(name) &&
      model.factsOf(home)?.declarations.some((each) => each.name === name && each.needs !== undefined));
  const unrelated = named.filter(({ of, name }) =>
    definitionIn(model.resolveMember(model.valueOf(file, of), name))?.every(
      (each) =>
        isMethod(each) && each.file !== source && !comparison.changes.some((change) => change.file === each.file),
    ),
  );
  const isPlainCall = (line: number, label: string) => !named.some((site) => site.line === line && site.name === label);
  return [
    ...named.filter((site) => !unrelated.includes(site)).map(({ line, name }) => ({ line, name })),
    ...calls.flatMap(({ line, label }) =>
      names.includes(label) && isPlainCall(line, label) ? { line, name: label } : [],
    ),
    ...ofImports,
  ];
}
