// How the marks on a Ruby file cross one edge to a file that depends on it.
import { perObject } from '../../../graph/collections.js';
import { baseNameOf } from '../../../graph/paths.js';
import { ANCESTRY } from '../../../graph/marks.js';
import type { EdgeKind } from '../../../graph/types.js';
import { always, type Rule } from '../../rules.js';
import type { Member, Reference } from '../facts.js';
import { isEnqueuing, isEvent } from '../idioms.js';
import { lastName } from '../names.js';
import type { RubyFile } from './classes.js';
import { bodyOf, markOf, type Mark } from './marks.js';
import { byName, naming } from './members.js';
import { isAffected } from './references.js';
import { lessIdleEvents, sendersOf } from './senders.js';

export interface Crossing {
  kind: EdgeKind;
  /** Absent for an edge that no single line states. */
  reference: Reference | undefined;
  marks: Mark[];
  /** The marked file counts as changed throughout, or could not be read. */
  isWhole: boolean;
  /** The marked file. */
  file: string;
  used(): RubyFile | undefined;
  /** The file that depends on it. */
  user: RubyFile;
  /** How many files the reference may mean. */
  candidates(): number;
}

/** What an edge does to the dependent. */
export interface Effect {
  /** All of it is affected. */
  isWhole?: boolean;
  /** Its members that make it count, though the change goes no further. */
  touched?: Member[];
  /** Its members that are affected. */
  members?: Member[];
  /** The action whose template is marked. It need not have a method. */
  action?: string;
  /** The members that a guess ties to the marks. */
  guessed?: Member[];
  /** The marks that its classes take over. */
  inherited?: Mark[];
  /** It may hold an instance, and so its calls by name matter. */
  hasInstances?: boolean;
  /** It keeps one in a variable, whatever that is called. */
  holdsOne?: boolean;
}

/** The marks that a class takes over from a parent, less the methods that it overrides without `super`. */
function inheritedMarks(
  marks: Mark[],
  kind: EdgeKind,
  reference: Reference | undefined,
  parent: RubyFile,
  heir: RubyFile,
) {
  const owner = reference ? heir.ownerOf(heir.facts.members[reference.member]!) : heir.main;
  const written = reference && lastName(reference.name);
  const isNamed = written !== undefined && (parent.declares(written) || marks.some((mark) => mark.owner === written));
  const isOverridden = ({ name, kind: side }: Mark) =>
    byName(heir.classNamed(owner).own)
      .get(name)
      ?.some((member) => markOf(member, owner).kind === side && !member.calls.includes(name));
  return marks.flatMap((mark): Mark[] => {
    if (mark.kind === 'constant' && mark.name === written) return [{ ...bodyOf(owner), ends: mark.ends }];
    if (isNamed && mark.owner !== written) return [];
    if (mark.kind === 'body') return [{ ...bodyOf(owner), ends: mark.ends }];
    const isHidden = kind === 'inherit' && !isEvent(mark.name) && isOverridden(mark);
    return isHidden ? [] : [{ ...mark, owner }];
  });
}

/** For a file that counts as changed throughout. */
function callersOfAny(model: RubyFile | undefined, members: Member[]): Member[] {
  if (!model) return members;
  return naming(members, 'sends', new Set(model.facts.members.flatMap(({ name }) => (isEvent(name) ? [] : name))));
}

const ownNamesOf = perObject((marks: Mark[]) => new Set(marks.map(({ name }) => name)));

/** A computed name with more candidates than this says little about any one of them. */
const MAX_CANDIDATES = 20;

/** Whether a file that makes this reference may have an instance to call methods on. */
function yieldsInstances({ name, calls, valueUse, kind }: Reference, used: RubyFile): boolean {
  if (used.isValue(lastName(name))) return false;
  return calls !== undefined || valueUse === 'held' || kind === 'require' || used.classNamed(used.main).isModel;
}

const isReached = ({ isWhole, reference, marks, used, user }: Crossing) =>
  isWhole || isAffected(reference!, marks, used()!, user);

const referringMember = (crossing: Crossing) =>
  isReached(crossing) ? [crossing.user.facts.members[crossing.reference!.member]!] : [];

const mayHoldInstances = ({ isWhole, reference, used }: Crossing) => !isWhole && yieldsInstances(reference!, used()!);

/** The dependent counts, and the change ends there. */
const countsOnly = (crossing: Crossing): Effect => ({
  touched: referringMember(crossing),
  hasInstances: crossing.reference!.valueUse === 'checked' && mayHoldInstances(crossing),
});

/** In each example, the first line is in the marked file and the second in the dependent. */
export const EDGE_RULES: Rule<Crossing, Effect>[] = [
  {
    // app/views/tabs/_notes.html.erb
    // <%= render tab.partial %>
    name: 'a guess at a file is for the tests alone',
    when: ({ kind }) => kind === 'guess',
    gives: () => ({}),
  },
  {
    // class Invoice < ApplicationRecord; def total; end; end
    // invoice.total
    name: 'a call on a receiver of unknown class is a guess',
    when: ({ kind }) => kind === 'method',
    gives: ({ marks, used, user: { facts } }) => ({
      guessed:
        marks.length > 0
          ? sendersOf(lessIdleEvents(marks, facts.messages), facts.members)
          : callersOfAny(used(), facts.members),
    }),
  },
  {
    // <%= @bill.total %>   # bills/show.html.erb
    // class BillsController; def show; end; end
    name: "an action's template",
    when: ({ kind, reference, file }) => kind === 'view' && !reference && /\bviews\/(?!layouts\/)/.test(file),
    gives: ({ file }) => ({ action: baseNameOf(file).split('.')[0] }),
  },
  {
    // <%= yield %>   # layouts/bills.html.erb
    // class BillsController; end
    name: 'a whole file is used by convention',
    when: ({ reference, isWhole }) => !reference && isWhole,
    gives: () => ({ isWhole: true }),
  },
  {
    // class Base; before_save :check; end
    // class Tax < Base
    name: 'a whole parent is inherited',
    when: ({ kind, isWhole }) => isWhole && ANCESTRY.has(kind),
    gives: ({ reference, user }) => ({ inherited: [bodyOf(user.ownerOf(user.facts.members[reference!.member]!))] }),
  },
  {
    // module Rounding; def round; end; end
    // class Tax; include Rounding; end
    name: 'marked methods are inherited',
    when: ({ kind }) => ANCESTRY.has(kind),
    gives: ({ marks, kind, reference, used, user }) => ({
      inherited: inheritedMarks(marks, kind, reference, used()!, user),
    }),
  },
  {
    // module MoneyHelper; def in_euros(cents); end; end
    // <%= in_euros(5) %>
    name: 'a helper is called by its bare name',
    when: ({ reference }) => !reference,
    gives: ({ marks, user }) => ({
      members: naming(user.facts.members, 'calls', ownNamesOf(marks)),
    }),
  },
  {
    // class BillJob; def perform; end; end
    // BillJob.perform_later
    name: 'putting a job in a queue runs none of its code',
    when: ({ reference }) => !!reference!.calls?.some(isEnqueuing),
    gives: countsOnly,
  },
  {
    // class Declined < StandardError; end
    // rescue Declined
    name: "a type check runs none of the class's code",
    when: ({ reference }) => !reference!.calls && reference!.valueUse === 'checked',
    gives: countsOnly,
  },
  {
    // class Providers::StripeService; end   # one of thirty
    // "Providers::#{name}Service".constantize
    name: 'a wide guess is too weak to build on',
    when: ({ reference, candidates }) => reference!.kind === 'prefix' && candidates() > MAX_CANDIDATES,
    gives: countsOnly,
  },
  {
    // class Tax; def self.rate; end; end
    // def total = Tax.rate
    name: 'a reference',
    when: always,
    gives: (crossing) => ({
      members: referringMember(crossing),
      hasInstances: mayHoldInstances(crossing),
      holdsOne: crossing.reference!.valueUse === 'held' && !!crossing.reference!.calls,
    }),
  },
];
