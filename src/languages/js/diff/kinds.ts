// What kind of change one declaration's is, and what that kind marks.
import { lazy } from '../../../graph/collections.js';
import type { ChangeKind } from '../../../graph/marks.js';
import type { Comparison, Version } from '../../language.js';
import { always, decide, type Rule } from '../../rules.js';
import { CONSTRUCTOR, instanceMemberIn, wordOf, type DeclarationEdit, type JsEdit, type JsFacts } from '../facts.js';
import { limitFor } from './limits.js';
import type { Mark, MarkKind } from '../marks.js';

type Edit = DeclarationEdit | 'renamed' | undefined;

/** Finds how a declaration was edited. The syntax trees are compared on the first call. */
export function editFinder(before: Version<JsFacts>, after: Version<JsFacts>, comparison: Comparison) {
  const described = lazy(() => comparison.editOf(before, after) as Partial<JsEdit>);
  return (name: string): Edit => {
    const { declarations = [], renamed = [] } = described();
    return renamed.includes(name) ? 'renamed' : declarations.find(([each]) => each === name)?.[1];
  };
}

/** A change to a member's type affects the code that names the member, and not all code that names its class. */
export function withinClass(mark: Mark): Mark {
  const member = mark.kind === 'type' && !mark.limit && !mark.name.endsWith(CONSTRUCTOR) && instanceMemberIn(mark.name);
  return member ? { ...mark, limit: limitFor({ who: 'mentions', words: [wordOf(member) ?? member] }) } : mark;
}

export const CAME_OR_WENT: Partial<Record<MarkKind, ChangeKind>> = { new: 'addition', gone: 'removal' };

interface Changed {
  name: string;
  kinds: MarkKind[];
  edit: Edit;
  before: JsFacts;
  after: JsFacts;
}

interface Rated {
  /** Absent for a plain edit. */
  kind?: ChangeKind;
  /** Absent when the change marks all that its `kinds` do. */
  seeds?: Mark[];
}

function rateEdit({ name, kinds, edit }: Changed): Rated {
  const sides = (['value', 'type'] as const)
    .filter((kind) => kinds.includes(kind))
    .map((kind) => ({ kind, additions: (edit as DeclarationEdit | undefined)?.[kind] }));
  const seeds = sides.flatMap(
    ({ kind, additions }): Mark | Mark[] =>
      additions?.map(({ key, audience }) => ({
        kind,
        name: key === undefined ? name : `${name}.${key}`,
        limit: limitFor(audience),
      })) ?? {
        kind,
        name,
        limit: kind === 'value' && (edit as DeclarationEdit | undefined)?.isGuarded ? 'guarded' : undefined,
      },
  );
  const open = sides.find(({ additions }) => !additions);
  if (open) return { kind: open.kind === 'type' ? 'type' : undefined, seeds };
  const [first] = sides.flatMap(({ additions }) => additions ?? []);
  return { kind: first?.kind ?? (kinds.includes('value') ? 'rename' : 'optional field'), seeds };
}

const declares = ({ declarations, bindings }: JsFacts, local: string) =>
  declarations.some(({ name }) => name === local) || bindings.some(([name]) => name === local);

const KINDS: Rule<Changed, Rated>[] = [
  {
    // function rate() {}
    // function percent() {}
    name: 'a private declaration is only renamed',
    when: ({ edit }) => edit === 'renamed',
    gives: () => ({ kind: 'rename', seeds: [] }),
  },
  {
    // export const rate = 1;   // removed
    name: 'it is gone',
    when: ({ name, after }) => !declares(after, name),
    gives: () => ({ kind: 'removal' }),
  },
  {
    // class Bill extends Paper {}
    // class Bill extends Paper { print() {} }
    name: 'it is new, and no entry of a table',
    when: ({ name, before, edit }) => !declares(before, name) && !edit,
    gives: () => ({ kind: 'addition' }),
  },
  {
    // const total = (amount) => amount;
    // const total = (amount, free = false) => (free ? 0 : amount);
    name: 'it is edited: each addition marks its audience, and any other edit marks all users',
    when: always,
    gives: rateEdit,
  },
];

export const rate = (changed: Changed): Rated => decide(KINDS, changed);
