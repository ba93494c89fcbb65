// Whether a reference to a class may run one of its marked methods. calls.ts covers the calls on other values.
import { groupBy, perObject } from '../../../graph/collections.js';
import { always, decide, type Rule } from '../../rules.js';
import type { Reference } from '../facts.js';
import { namesFor, runsNoAppCode } from '../idioms.js';
import type { ClassInFile, RubyFile } from '../model/source-files.js';
import { lastName } from '../names.js';
import { isMethod, namesOf, type Mark } from './marks.js';

interface Use {
  reference: Reference;
  /** The calls made on the class, in order. */
  calls: string[];
  /** The class itself, or a new instance, is the value of the expression. */
  isBare: boolean;
  /** The marked methods that can be called from outside. */
  methods: Mark[];
  /** The names by which they are called. */
  names: Set<string>;
  target: ClassInFile;
  user: RubyFile;
}

const yes = () => true;
const no = () => false;

/** In each example, `Tax#total` is marked. */
const MAY_RUN: Rule<Use, boolean>[] = [
  {
    // class Tax; def total; end; end
    // Tax.new(1).total
    name: 'the method is called by name',
    when: ({ calls, names }) => calls.some((name) => names.has(name)),
    gives: yes,
  },
  {
    // class Tax < Gem::Base; def total; end; end   # `total` is new
    // register(Tax)
    name: 'the method affects only the code that calls it by name',
    when: ({ methods }) => !methods.some(({ visibleTo }) => visibleTo === 'anyone'),
    gives: no,
  },
  {
    // class Tax; def total; end; end
    // require 'tax'
    name: 'the file is only loaded',
    when: ({ reference }) => reference.kind === 'require',
    gives: no,
  },
  {
    // class Tax; def total; end; end
    // charge.is_a?(Tax)
    name: 'a type check',
    when: ({ isBare, reference }) => isBare && reference.valueUse === 'checked',
    gives: no,
  },
  {
    // class Tax < ApplicationRecord; def total; end; end
    // Tax.where(zone:)
    name: "a model's methods are called on its records, by name",
    when: ({ target, isBare, reference }) =>
      target.isModel() && (!isBare || reference.kind === 'association' || target.isOpen()),
    gives: no,
  },
  {
    // tax = Tax.new
    // tax.zone
    name: 'the instance is stored in a variable, and this file calls its methods by name',
    when: ({ isBare, reference, target, user }) =>
      isBare &&
      reference.valueUse === 'held' &&
      user.facts.members.some(({ namesOnOthers }) => namesOnOthers.some(target.defines)),
    gives: no,
  },
  {
    // class Tax; def total; end; end
    // Checkout.new(tax: Tax.new)
    name: 'the class or an instance is passed to other code',
    when: ({ isBare }) => isBare,
    gives: yes,
  },
  {
    // class Tax < ApplicationJob; def perform; end; def total; end; end
    // Tax.set(wait: 5).perform_later
    name: 'a job is run by `perform`',
    when: ({ calls, target }) => target.defines('perform') && namesFor('perform').some((name) => calls.includes(name)),
    gives: ({ methods }) => methods.some(({ name }) => name === 'initialize'),
  },
  {
    // class Tax < Gem::Base; def total; end; end
    // Tax.with(zone:)
    name: 'a method that a gem supplies may run any public method',
    when: always,
    gives({ calls, target }) {
      const entry = calls[calls[0] === 'new' ? 1 : 0] ?? '';
      return !target.defines(entry) && !runsNoAppCode(entry);
    },
  },
];

/** Cached, because the same marks are checked against every reference to their file. */
const byClass = perObject((marks: Mark[]) => ({
  constants: new Set(marks.flatMap(({ kind, name }) => (kind === 'constant' ? name : []))),
  classes: Array.from(
    groupBy(marks, ({ owner }) => owner),
    ([owner, own]) => {
      const methods = own.filter((mark) => isMethod(mark) && mark.visibleTo !== 'subclasses');
      return { owner, isWhole: own.some(({ kind }) => kind === 'body'), methods, names: namesOf(methods) };
    },
  ),
}));

/** Whether a reference to something in a marked file is affected. */
export function isAffected(reference: Reference, marks: Mark[], file: RubyFile, user: RubyFile): boolean {
  const { constants, classes } = byClass(marks);
  const [written, calls] = [lastName(reference.name), reference.chain ?? []];
  if (constants.has(written)) return true;
  // An alias, an association or a computed name may refer to any class in the file.
  const isNamed = file.declares(written) || classes.some(({ owner }) => owner === written);
  const isBare = calls.length === 0 || (calls.length === 1 && calls[0] === 'new');
  return classes.some(
    ({ owner, isWhole, methods, names }) =>
      (!isNamed || owner === written) &&
      (isWhole || decide(MAY_RUN, { reference, calls, isBare, methods, names, target: file.classNamed(owner), user })),
  );
}
