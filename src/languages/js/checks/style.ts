// `styles.title`, where the CSS module has no such class. The element then silently loses its style.
import { perObject } from '../../../graph/collections.js';
import { goneReason } from '../../../graph/findings.js';
import { baseNameOf } from '../../../graph/paths.js';
import { closest } from '../../../text/suggest.js';
import type { Unresolved } from '../../check.js';
import { isIncludable } from '../files.js';
import { isCssModule } from '../model/sheets.js';
import type { JsSites, Ref } from '../sites.js';
import type { Context, JsCheck, Source } from './context.js';
import { factsToCheck } from './new-imports.js';

interface ClassUse {
  line: number;
  sheet: string;
  name: string;
}

/** What any object has, and what the loaders of style sheets add. */
const NO_CLASS = /^(_|\*|(default|locals|toString|hasOwnProperty|use|unuse)$)/;

/** The specifier of the module that a term is, or whose default export it is. */
function specifierOf(ref: Ref, sites: JsSites, depth = 0): string | undefined {
  const term = depth < 5 ? sites.terms[ref] : undefined;
  if (term?.is === 'module') return term.specifier;
  if (term?.is === 'either') {
    const all = new Set(term.of.map((each) => specifierOf(each, sites, depth + 1)));
    return all.size === 1 ? [...all][0] : undefined;
  }
  return term?.is === 'member' && term.name === 'default' ? specifierOf(term.of, sites, depth + 1) : undefined;
}

function classUsesIn({ file, sites, side }: Source, context: Context): ClassUse[] {
  return sites.members.flatMap(({ of, name, line, how }) => {
    const specifier = specifierOf(of, sites);
    if (!specifier || !isCssModule(specifier) || NO_CLASS.test(name) || how === 'write' || how === 'call') return [];
    const sheet = context[side].filesOf({ importer: file, specifier }).find(isCssModule);
    return sheet && !sites.guarded.includes(name) && !sites.tested.includes(name) ? { line, sheet, name } : [];
  });
}

/** Each CSS module that may lose a class, with the changed sheet that is the cause: itself, or one that it includes. */
const editedModules = perObject(({ changes, before, after, oldPathOf }: Context) => {
  const modules = new Map<string, string>();
  for (const { file, status } of changes) {
    if (!isIncludable(file) || status === 'added' || status === 'deleted') continue;
    const sheets = new Set([file]);
    for (const each of sheets) for (const user of after.importersOf(each)) if (isIncludable(user)) sheets.add(user);
    const affected = [...sheets].filter(isCssModule);
    if (affected.length === 0) continue;
    const [old, now] = [before.sitesOf(oldPathOf(file)).sheet, after.sitesOf(file).sheet];
    const kept = new Set(Object.values(now ?? {}).flat());
    const losesInclude = before.graph.edges(oldPathOf(file)).length > after.graph.edges(file).length;
    if (losesInclude || Object.values(old ?? {}).some((names) => names.some((name: string) => !kept.has(name))))
      for (const sheet of affected) modules.set(sheet, file);
  }
  return modules;
});

export const styleCheck: JsCheck<ClassUse> = {
  id: 'style',
  candidates: (context) => [...editedModules(context).keys()].flatMap(context.after.importersOf),
  uses: classUsesIn,
  judge({ sheet, name }, _source, context) {
    const { before, after, oldPathOf } = context;
    const cause = editedModules(context).get(sheet);
    if (!cause || before.resolveClassName(oldPathOf(sheet), name).status !== 'found') return undefined;
    const now = after.resolveClassName(sheet, name);
    if (now.status !== 'missing') return undefined;
    return { symbol: `.${name} of ${sheet}`, reason: goneReason(), certainty: now.certainty, cause };
  },
  mayHaveUnresolved: (file, context) =>
    !isIncludable(file) && (factsToCheck(file, context)?.imports.some((each) => isCssModule(each.specifier)) ?? false),
  unresolved: (source, context) =>
    classUsesIn(source, context).flatMap(({ line, sheet, name }): Unresolved | [] => {
      const model = context[source.side];
      const answer = model.resolveClassName(sheet, name);
      if (answer.status !== 'missing') return [];
      const [nearest] = closest(name, model.classNamesOf(sheet), 1);
      if (answer.certainty === 'likely' && !nearest) return [];
      const reason = `is no class of ${sheet}${nearest ? ` (did you mean ${nearest}?)` : ''}`;
      return {
        line,
        symbol: name,
        reason,
        certainty: answer.certainty,
        key: `${baseNameOf(sheet).split('.')[0]} ${name}`,
      };
    }),
};
