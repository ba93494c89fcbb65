// The members that the language or a package calls. A package's source is not read, so these go by convention.
import { always, decide, type Rule } from '../../rules.js';
import { IMPLICIT_METHODS, type Declaration } from '../facts.js';

/** The names that React, Angular, NestJS, Lit, Node's streams, the DOM and the ORMs give to their hooks. */
const HOOK_NAMES =
  /^(([$_]|(on|before|after|ng|component|should|UNSAFE_)[A-Z_a-z]*?[A-Z]).*|.*Callback|render|state|(will|first)?[uU]pdated?|getSnapshotBeforeUpdate|init(ialize)?|setup|run|execute|handle|process|use|catch|intercept|transform|validate|resolve|can[A-Z].*ate)$/;
const STATIC_HOOK_NAMES =
  /^(getDerivedState.*|defaultProps|contextType|observedAttributes|properties|styles|init|table(Name)?|idColumn|jsonSchema|(before|after)[A-Z].*)$/;

/** These make a package call the method at some event: `@BeforeInsert()`, `@HostListener('click')`. */
const HOOK_DECORATORS = /(^|\.)((Before|After|On|Pre|Post|Host)[A-Z]\w*|Watch|Listen)$/;
/** These only wrap the member. */
const WRAPPING_DECORATORS = /^(action|computed|observable|flow|override|(auto)?bind|memoize|debounce|throttle)\b/i;
/** The template of such a class may use any member that is not private. */
const VIEW_DECORATORS = /^(Component|Directive|Pipe|Options)$/;

export interface Member {
  key: string;
  declaration: Declaration;
  owner: Declaration;
  isStatic: boolean;
  /** Whether this change adds or removes it. */
  isNew: boolean;
  /** Whether its class extends or implements something outside the repository. */
  hasForeignBase: boolean;
  /** Whether it is not new, and yet no code of the repository reads it. */
  isUnread(): boolean;
}

const INSERTS = 'create save insert upsert bulkCreate findOrCreate persist';
const UPDATES = 'update save upsert increment decrement';

/** The methods of an ORM that run a hook, by its decorator. */
const WRITERS: [decorator: RegExp, methods: string][] = [
  [/^(Before|After)(Bulk)?(Create|Insert|Upsert)$/, INSERTS],
  [/^(Before|After)(Bulk)?Update$/, UPDATES],
  [/^(Before|After)(Save|Validate)$/, `${INSERTS} ${UPDATES} validate`],
  [/^(Before|After)(Bulk|Soft)?(Destroy|Remove|Delete)$/, 'destroy remove delete softRemove softDelete'],
];

/** `destroy` and the like for `@AfterDestroy`. Undefined unless all of a member's decorators are such hooks. */
export function writersRunning({ decorators }: Declaration): string[] | undefined {
  const rows = decorators?.map((name) => WRITERS.find(([pattern]) => pattern.test(name))?.[1]);
  return rows?.every((row) => row !== undefined) ? [...new Set(rows.flatMap((row) => row.split(' ')))] : undefined;
}

const hasDecorator = ({ decorators = [] }: Declaration, pattern: RegExp) =>
  decorators.some((name) => pattern.test(name));

const HOOK_RULES: Rule<Member, boolean>[] = [
  {
    // class Money { toString() {} }
    name: 'the language calls it',
    when: ({ key, isStatic }) => !isStatic && IMPLICIT_METHODS.has(key),
    gives: () => true,
  },
  {
    // class Menu { @HostListener('click') close() {} }
    name: 'its decorator registers it for an event',
    when: ({ declaration }) => hasDecorator(declaration, HOOK_DECORATORS),
    gives: () => true,
  },
  {
    // class Notes { @Get() list() {} }
    name: 'a decorated method that nothing reads is there for its decorator',
    when: ({ declaration: { needs, decorators = [] }, isUnread }) =>
      needs !== undefined && decorators.some((name) => !WRAPPING_DECORATORS.test(name)) && isUnread(),
    gives: () => true,
  },
  {
    // class Card extends Component { #measure() {} }
    name: 'no other code can see it',
    when: ({ declaration }) => !!declaration.hidden && !declaration.undeclared,
    gives: () => false,
  },
  {
    // @Component({ templateUrl: './card.html' }) class Card { close() {} }
    name: 'a template may use it',
    when: ({ owner, isStatic, isNew }) => !isStatic && !isNew && hasDecorator(owner, VIEW_DECORATORS),
    gives: () => true,
  },
  {
    // class Card extends Component { render() {} }
    name: "a package's class calls an override, a member with the name of a hook, or one that nothing else reads",
    when: ({ hasForeignBase }) => hasForeignBase,
    gives: ({ key, declaration, isStatic, isUnread }) =>
      !!declaration.overrides ||
      (isStatic ? STATIC_HOOK_NAMES : HOOK_NAMES).test(key) ||
      (!declaration.decorators && isUnread()),
  },
  {
    // class Cart { total() {} }
    name: 'it runs only where code names it',
    when: always,
    gives: () => false,
  },
];

export const isHook = (member: Member): boolean => decide(HOOK_RULES, member);
