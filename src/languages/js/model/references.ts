// The model read backwards: from a declaration to the places that refer to it.
import { definitionIn } from '../../resolution.js';
import { CONSTRUCTOR, isBelow, isTooLong, lastNameOf, rootOf } from '../facts.js';
import type { CallSite, MemberSite, Site } from '../sites.js';
import type { Evaluator } from './evaluate.js';
import type { Exports } from './exports.js';
import { sizeOf, type Modules, type ModuleSource } from './modules.js';
import { keyOf, type Definition } from './values.js';

export interface Reference extends Omit<Site, 'line'> {
  file: string;
  /** It stands in a type, so no code runs there. */
  isType?: boolean;
}

export function createReferences(model: Modules & Exports & Evaluator) {
  const { factsOf, valueOf } = model;

  /** The files that may refer to a declaration, and the names under which they would. It reads no call sites. */
  function candidatesFor({ file: home, name }: Definition): { files: Set<string>; names: Set<string> } {
    const [files, names, seen] = [new Set<string>(), new Set<string>(), new Set<string>()];

    function addMentions(word: string, source: string): string[] {
      const mentioning = model.mentioning([word]).filter((file) => model.downstreamOf(source).has(file));
      names.add(word);
      for (const file of mentioning) files.add(file);
      return mentioning;
    }

    /** Follows a top-level name into its subclasses, and through exports and imports that may rename it. */
    function follow(file: string, local: string): void {
      const [facts, key] = [factsOf(file), keyOf({ file, name: local })];
      if (!facts || seen.has(key)) return;
      seen.add(key);
      files.add(file);
      names.add(local);
      for (const [alias, path] of facts.aliases) if (path === local) follow(file, alias);
      for (const [exported] of facts.exports.filter(([, each]) => each === local)) {
        const isDefault = exported === 'default';
        for (const importer of isDefault ? model.importersOf(file) : addMentions(exported, file)) {
          for (const [bound, binding] of factsOf(importer)?.bindings ?? []) {
            if (binding.name !== exported) continue;
            const isFromFile = ({ to, use }: { to: string; use?: number }) => to === file && use === binding.from;
            if (!isDefault || model.graph.edges(importer).some(isFromFile)) follow(importer, bound);
          }
        }
      }
    }

    if (name === rootOf(name) || name.endsWith(CONSTRUCTOR)) follow(home, rootOf(name));
    else addMentions(lastNameOf(name), home);
    return { files, names };
  }

  /** Whether aliases and imports lead from a path, such as `Context.prototype.cart.total`, to a member. */
  function leadsTo(target: Definition, file: string, path: string, seen = new Set<string>()): boolean {
    const [facts, key, root] = [factsOf(file), keyOf({ file, name: path }), rootOf(path)];
    if (key === keyOf(target)) return true;
    if (!facts || seen.has(key) || isTooLong(path)) return false;
    seen.add(key);
    const origin = definitionIn(model.resolveLocal(file, root));
    if (origin?.via) return leadsTo(target, origin.module, origin.name + path.slice(root.length), seen);
    if (facts.declarations.some(({ name }) => name === path)) return false;
    return facts.aliases.some(
      ([alias, meaning]) => isBelow(path, alias) && leadsTo(target, file, meaning + path.slice(alias.length), seen),
    );
  }

  /** The references whose receiver has its class written out. The facts hold these, so they cost no parse. */
  function writtenReferences(target: Definition, file: string): Reference[] {
    const end = `.${lastNameOf(target.name)}`;
    return (factsOf(file)?.declarations ?? []).flatMap(({ name, uses, members = [], conditions }) =>
      [...uses, ...members].flatMap((path, at) =>
        path.endsWith(end) && leadsTo(target, file, path)
          ? { file, declaration: name, conditions: Number(conditions?.[at] ?? 0) }
          : [],
      ),
    );
  }

  /** The declarations that a member site means, or would mean if its class still had the member. */
  function meaningsOf(file: string, { of, name }: MemberSite): Definition[] {
    const answer = model.resolveMember(valueOf(file, of), name);
    return definitionIn(answer) ?? answer.searched ?? [];
  }

  const calleeOf = (file: string, { callee }: CallSite) => model.resolveCallee(valueOf(file, callee));

  function inferredReferences(target: Definition, names: Set<string>, { file, sites }: ModuleSource): Reference[] {
    const isTarget = (definition: Definition | undefined) => !!definition && keyOf(definition) === keyOf(target);
    const reads = sites.members.filter(
      (site) => site.how !== 'import' && names.has(site.name) && meaningsOf(file, site).some(isTarget),
    );
    const isRead = ({ line, label }: CallSite) => reads.some((read) => read.line === line && read.name === label);
    const calls = sites.calls.filter(
      (site) => names.has(site.label) && !isRead(site) && isTarget(definitionIn(calleeOf(file, site))),
    );
    return [...reads, ...calls].map((site) => {
      const { declaration, conditions } = site;
      return { file, declaration, conditions, isType: 'how' in site && site.how === 'type' };
    });
  }

  /**
   * The references in other files. A file is parsed for its call sites only if its facts show no reference. If those
   * files together are too large for the model's scope, none is parsed, and they are returned as `unread`.
   */
  function searchFor(target: Definition): { references: Reference[]; unread: string[] } {
    const { files, names } = candidatesFor(target);
    files.delete(target.file);
    const written: Reference[] = [];
    const unread: string[] = [];
    let size = 0;
    for (const file of files) {
      const [facts, references] = [factsOf(file), writtenReferences(target, file)];
      written.push(...references);
      if (!facts || references.length > 0 || sizeOf(facts) > model.maxSize) continue;
      unread.push(file);
      size += sizeOf(facts);
    }
    if (size > model.maxSize) return { references: written, unread };
    const inferred = model.read(unread).flatMap((source) => inferredReferences(target, names, source));
    return { references: [...written, ...inferred], unread: [] };
  }

  const referencesTo = (target: Definition): Reference[] => searchFor(target).references;

  return { candidatesFor, searchFor, referencesTo, meaningsOf, calleeOf };
}
