// How the marks on a Ruby file cross one edge to a file that depends on it.
import { perObject } from '../../../graph/collections.js';
import { ANCESTRY } from '../../../graph/marks.js';
import { baseNameOf } from '../../../graph/paths.js';
import type { EdgeKind } from '../../../graph/types.js';
import { always, type Rule } from '../../rules.js';
import { memberAt, type Member, type Reference } from '../facts.js';
import { isCallback, isEnqueuing } from '../idioms.js';
import { bodyOf, type Mark } from '../marks/marks.js';
import { isAffected } from '../marks/references.js';
import { membersUsing } from '../model/members.js';
import type { RubyFile } from '../model/source-files.js';
import { lastName } from '../names.js';
import { inheritedMarks } from './inheritance.js';

/** One edge from a dependent to a marked file. */
interface MarkedEdge {
  kind: EdgeKind;
  /** Absent for an edge that comes from a call or a convention. */
  reference: Reference | undefined;
  marks: Mark[];
  /** The marked file's path. */
  file: string;
  /** Undefined if the marked file is not Ruby, or could not be read. */
  marked: RubyFile | undefined;
  /** The whole file is marked. */
  isWhole: boolean;
  /** The change adds the marked file. */
  isNew: boolean;
  /** The dependent. */
  user: RubyFile;
  /** How many files the reference may mean. */
  candidates(): number;
}

/** What an edge does to the dependent. */
export interface Effect {
  /** All of it is affected. */
  isWhole?: boolean;
  /** Members that make the dependent count as affected, although the walk does not continue from them. */
  touched?: Member[];
  /** Its members that are affected. */
  members?: Member[];
  /** The action whose template is marked. It need not have a method. */
  action?: string;
  /** Members that are only guessed to be affected. */
  guessed?: Member[];
  /** The marks that its classes inherit. */
  inherited?: Mark[];
  /**
   * Whether a call on a receiver of unknown class may be on the marked class. It is a `guess` if nothing but names
   * suggest that. Otherwise the dependent `gets` an instance, or even `holds` one in a variable.
   */
  instances?: 'guess' | 'gets' | 'holds';
}

/** The members that call any method of the marked file. */
function callersOfAny({ marked, user: { facts } }: MarkedEdge): Member[] {
  if (!marked) return facts.members;
  const names = marked.facts.members.flatMap(({ name }) => (isCallback(name) ? [] : name));
  return membersUsing(facts.members, 'namesOnOthers', new Set(names));
}

const ownNamesOf = perObject((marks: Mark[]) => new Set(marks.map(({ name }) => name)));

/** If a computed name has more candidates than this, the walk stops at the code that computes it. */
const MAX_CANDIDATES = 20;

function referringMember({ isWhole, reference, marks, marked, user }: MarkedEdge): Member[] {
  const isReached = reference && (isWhole || !marked || isAffected(reference, marks, marked, user));
  return isReached ? [memberAt(user.facts, reference)] : [];
}

/** Whether the code that makes a reference may get an instance of the class from it. */
function instancesFrom({ isWhole, reference, marked }: MarkedEdge): Effect['instances'] {
  if (isWhole || !reference || !marked || marked.isValue(lastName(reference.name))) return undefined;
  const { chain, valueUse, kind } = reference;
  if (chain && valueUse === 'held') return 'holds';
  return chain || valueUse === 'held' || kind === 'require' || marked.classNamed(marked.main).isModel()
    ? 'gets'
    : undefined;
}

/** The dependent counts, and the walk stops there. */
const countsOnly = (edge: MarkedEdge): Effect => ({
  touched: referringMember(edge),
  instances: edge.reference?.valueUse === 'checked' ? instancesFrom(edge) : undefined,
});

/** In each example, the first line is in the marked file and the second in the dependent. */
export const EDGE_RULES: Rule<MarkedEdge, Effect>[] = [
  {
    // app/views/tabs/_notes.html.erb
    // <%= render tab.partial %>
    name: 'a guessed file is used only to select tests',
    when: ({ kind }) => kind === 'guess',
    gives: () => ({}),
  },
  {
    // class Invoice < ApplicationRecord; def total; end; end
    // invoice.total
    name: 'a call on a receiver of unknown class is a guess',
    when: ({ kind }) => kind === 'method',
    gives: (edge) => (edge.marks.length > 0 ? { instances: 'guess' } : { guessed: callersOfAny(edge) }),
  },
  {
    // class Customer < ApplicationRecord; def discount; end; end
    // Order.find(id).buyer.discount
    name: 'a call on a receiver of known class, which `createReach` matches for every kind of edge',
    when: ({ kind }) => kind === 'call',
    gives: (edge) => ({ guessed: edge.isWhole ? callersOfAny(edge) : [] }),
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
    gives: ({ reference, user }) => ({
      inherited: [bodyOf(reference ? user.ownerOf(memberAt(user.facts, reference)) : user.main)],
    }),
  },
  {
    // module Rounding; def round; end; end
    // class Tax; include Rounding; end
    name: 'marked methods are inherited',
    when: ({ kind }) => ANCESTRY.has(kind),
    gives: ({ marks, reference, marked, user }) => ({
      inherited: marked && inheritedMarks(marks, reference, marked, user),
    }),
  },
  {
    // module MoneyHelper; def in_euros(cents); end; end
    // <%= in_euros(5) %>
    name: 'a helper is called by its bare name',
    when: ({ reference }) => !reference,
    gives: ({ marks, user }) => ({
      members: membersUsing(user.facts.members, 'namesOnSelf', ownNamesOf(marks)),
    }),
  },
  {
    // class BillJob; def perform; end; end
    // BillJob.perform_later
    name: 'enqueuing a job runs none of its code',
    when: ({ reference }) => !!reference?.chain?.some(isEnqueuing),
    gives: countsOnly,
  },
  {
    // class Declined < StandardError; end
    // rescue Declined
    name: "a type check runs none of the class's code",
    when: ({ reference }) => !reference?.chain && reference?.valueUse === 'checked',
    gives: countsOnly,
  },
  {
    // class Providers::StripeService; end   # one of thirty
    // "Providers::#{name}Service".constantize
    name: 'a computed name gains a candidate, or has too many to follow',
    when: ({ reference, candidates, isNew }) =>
      reference?.kind === 'prefix' && (isNew || candidates() > MAX_CANDIDATES),
    gives: countsOnly,
  },
  {
    // class Tax; def self.rate; end; end
    // def total = Tax.rate
    name: 'any other reference',
    when: always,
    gives: (edge) => ({ members: referringMember(edge), instances: instancesFrom(edge) }),
  },
];
