// How the marks on a module's exports cross one import, and land on the name that it binds.
import { groupBy } from '../../../graph/collections.js';
import type { MarkSet } from '../../../graph/marks.js';
import { always, type Rule } from '../../rules.js';
import { EFFECTS, instancePartOf, NAMESPACE, rootOf } from '../facts.js';
import { parseMark, touches, type Mark } from '../marks.js';

/** The marks of a set, as a list and grouped by export. */
export function readMarks(set: MarkSet) {
  const all = [...set].map(parseMark);
  return { all, byExport: groupBy(all, ({ name }) => rootOf(name)) };
}

export interface Crossing {
  local: string;
  imported: string;
  /** Undefined when the imported file counts as changed throughout. */
  marks: ReturnType<typeof readMarks> | undefined;
  isAsset: boolean;
  isCommonJs: boolean;
  /** The marks that a change to the whole file puts on an export, under a local name. */
  everyKind(exported: string, local: string): Mark[];
}

function namedMarks({ local, imported, marks }: Crossing): Mark[] {
  const named =
    marks?.byExport
      .get(rootOf(imported))
      ?.filter(({ kind, name }) => touches(imported, { kind: kind === 'member' ? 'value' : kind, name })) ?? [];
  return named.map((mark) => ({ ...mark, name: local + mark.name.slice(imported.length) }));
}

/** Nothing runs through `import type`, but a value of that type has the class's members. */
export const throughTypes = (marks: Mark[]): Mark[] =>
  marks.flatMap((mark): Mark | [] => {
    if (mark.kind !== 'value') return mark;
    return instancePartOf(mark.name) ? { ...mark, kind: 'member' } : [];
  });

/** In each example, the first line is in the marked file and the second in the importer. */
export const IMPORT_RULES: Rule<Crossing, Mark[]>[] = [
  {
    // .button { color: red }
    // import './button.css';
    name: 'a style sheet that is only loaded changes how the importer looks, and none of its exports',
    when: ({ isAsset, imported }) => isAsset && imported === EFFECTS,
    gives: () => [],
  },
  {
    // registerAll();   // top-level code
    // import { rate } from './tax';
    name: 'the file counts as changed throughout',
    when: ({ marks }) => !marks,
    gives: ({ everyKind, imported, local }) => everyKind(imported, local),
  },
  {
    // export function rate() {}
    // import * as tax from './tax';   // marks `tax.rate`
    name: 'the module is taken as one object',
    when: ({ imported, isCommonJs }) => imported === NAMESPACE || (imported === 'default' && isCommonJs),
    gives: (crossing) => [
      ...(crossing.marks?.all ?? []).map((mark) => ({ ...mark, name: `${crossing.local}.${mark.name}` })),
      ...namedMarks(crossing),
    ],
  },
  {
    // export function rate() {}
    // import { rate as vat } from './tax';   // marks `vat`
    name: 'a name is taken',
    when: always,
    gives: namedMarks,
  },
];
