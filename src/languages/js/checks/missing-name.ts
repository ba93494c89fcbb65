// A name that is taken from one of the repository's modules, which does not export it.
import { baseNameOf } from '../../../graph/paths.js';
import { closest } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { EFFECTS, NAMESPACE, rootOf, type JsFacts } from '../facts.js';
import { isDeclarationFile, isTypeScript } from '../files.js';
import type { Model } from '../model/index.js';
import type { ImportPath } from '../model/modules.js';
import type { JsSites, MemberSite, Ref } from '../sites.js';
import type { Context, Source } from './context.js';
import { factsToCheck, oldVersionOf, requiredImports } from './new-imports.js';

/** A read that the file guards, or a write, works without the name. An `import` never does. */
export const allowsForAbsence = ({ name, how }: MemberSite, { guarded, tested, isTyped }: JsSites): boolean =>
  how === 'write' || (how !== 'import' && (guarded.includes(name) || (!isTyped && tested.includes(name))));

/** What any object has, and what compilers and test plug-ins add to a module. */
const ADDED = /^(__|\*|(then|hasOwnProperty|toString|constructor)$)/;

/** Whether a bundler or a compiler may give a module more than it exports. */
function mayGain(file: string, name: string, model: Model): boolean {
  const { exports = [], stars = [], declarations = [], hasTypedefs } = model.factsOf(file) ?? {};
  if ((hasTypedefs && /^[A-Z]/.test(name)) || model.isAugmented(file)) return true;
  const isScript = exports.length + stars.length === 0 && declarations.every((each) => each.name === EFFECTS);
  return (
    (isScript && (!isTypeScript(file) || isDeclarationFile(file))) ||
    (name === 'default' && (isDeclarationFile(file) || /\bworker\./.test(file)))
  );
}

function isMissing(path: ImportPath, name: string, model: Model): boolean {
  // With a query or a loader, as in `./a.ts?raw`, the bundler makes another module of the file.
  if (/.[?!]/.test(path.specifier) || ADDED.test(name)) return false;
  const answer = model.resolveImportedName(path, name);
  if (answer.status !== 'missing' || answer.certainty !== 'certain') return false;
  const files = model.filesOf(path);
  return !files.some((file) => mayGain(file, name, model)) && !model.isAmbient(path.specifier);
}

/** The names that a file imports, and those that it reads from a namespace, as far as its facts show. */
function namesTaken(file: string, facts: JsFacts | undefined): [specifier: string, name: string][] {
  if (!facts) return [];
  const imports = requiredImports(file, facts);
  const taken = imports.flatMap(({ specifier, names }) => names.map((name): [string, string] => [specifier, name]));
  for (const [local, { from, name }] of facts.bindings) {
    const entry = facts.imports[from];
    if (name !== NAMESPACE || !entry || !imports.includes(entry)) continue;
    for (const use of facts.declarations.flatMap(({ uses, types }) => [...uses, ...types]))
      if (use !== local && rootOf(use) === local) taken.push([entry.specifier, rootOf(use.slice(local.length + 1))]);
  }
  return taken;
}

export function mayUseMissingName(importer: string, context: Context): boolean {
  const { after } = context;
  const facts = factsToCheck(importer, context);
  const taken = namesTaken(importer, facts);
  if (taken.length === 0) return false;
  const old = new Set(namesTaken(importer, oldVersionOf(importer, context)).map(String));
  // Only the call sites show what is taken from the result of an `import()`.
  const isDynamic = (specifier: string) =>
    after.filesOf({ importer, specifier }).length > 0 &&
    facts?.imports.some((each) => each.specifier === specifier && each.kind === 'dynamic-import');
  return taken
    .filter((each) => !old.has(String(each)))
    .some(([specifier, name]) =>
      name === NAMESPACE ? isDynamic(specifier) : isMissing({ importer, specifier }, name, after),
    );
}

/** Whether a term is a module by what its own file says. Evaluating any other could parse more files. */
function isModule({ terms }: JsSites, start: Ref): boolean {
  const refs = new Set([start]);
  for (const ref of refs) {
    const term = terms[ref];
    if (term?.is === 'module') return true;
    if (term?.is === 'either' || term?.is === 'awaited' || term?.is === 'container')
      for (const each of [term.of].flat()) refs.add(each);
  }
  return false;
}

/** Code that was there before is presumed to work, by some means that kaskd cannot see. */
function wasTaken(name: string, target: string, { before, oldPathOf }: Context): boolean {
  const home = oldPathOf(target);
  const importers = new Set(before.importersOf(home));
  const takesIt = (importer: string) =>
    namesTaken(importer, before.factsOf(importer)).some(
      ([specifier, taken]) =>
        taken === name &&
        before.filesOf({ importer, specifier }).includes(home) &&
        isMissing({ importer, specifier }, name, before),
    );
  return before.mentioning([name]).some((file) => importers.has(file) && takesIt(file));
}

export function missingNamesIn({ file, facts, sites, side }: Source, context: Context): Unresolved[] {
  const model = context[side];
  const required = new Set(requiredImports(file, facts).map(({ specifier }) => specifier));
  const assigned = new Set(sites.members.flatMap(({ name, how }) => (how === 'write' ? name : [])));
  return sites.members.flatMap((site): Unresolved | [] => {
    const { of, name, line, how } = site;
    if (allowsForAbsence(site, sites) || (how !== 'import' && assigned.has(name)) || !isModule(sites, of)) return [];
    const [module, ...others] = model.valueOf(file, of);
    if (module?.is !== 'module' || others.length > 0 || module.importer !== file) return [];
    const [target] = model.filesOf(module);
    if (target === undefined || !required.has(module.specifier) || !isMissing(module, name, model)) return [];
    if (side === 'after' && !context.comparison.isAudit && wasTaken(name, target, context)) return [];

    const { names } = model.exportedNames(target);
    const [nearest] = name === 'default' ? [] : closest(name, names, 1);
    const wording =
      name === 'default'
        ? { symbol: target, reason: 'has no default export' }
        : { symbol: name, reason: `is not exported by ${target}${nearest ? ` (did you mean ${nearest}?)` : ''}` };
    // Without a compiler, a name that is only read is undefined, which the code may allow for.
    const certainty = how === 'import' || how === 'call' || how === 'type' || sites.isTyped ? 'certain' : 'likely';
    return { line, ...wording, certainty, key: name === 'default' ? baseNameOf(module.specifier) : name };
  });
}
