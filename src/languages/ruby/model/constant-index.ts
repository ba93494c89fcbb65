// Lists of a project's constants. They are read only once a constant has failed to resolve.
import { lazy, perObject } from '../../../graph/collections.js';
import { baseNameOf } from '../../../graph/paths.js';
import { rubyFactsIn, type ConstantMaker } from '../facts.js';
import { fold, lastName } from '../names.js';
import type { RubyModel } from './classes.js';
import { classAt, nameOf, resolveClass, scopeAt } from './constants.js';
import { childrenKey, constantsOf } from './declarations.js';
import { textOf } from './gems.js';
import { CONSTANT_MAKER, constantMention, TOP_LEVEL_VALUE } from './mentions.js';

/** The full names of the constants that some files define. */
const constantsOfFiles = (files: string[], { graph, snapshot }: RubyModel): string[] =>
  files.flatMap((file) => {
    const facts = rubyFactsIn(graph, file);
    const declarations = facts ? constantsOf(file, facts).filter(({ kind }) => kind !== 'patch') : [];
    return declarations.map((value) => nameOf({ file, value }, snapshot));
  });

/** The last names of the constants that a class or module has or inherits. The empty string is the top level. */
export function constantsIn(owner: string, model: RubyModel): string[] {
  const { ancestors, parts } = model.classNamed(owner);
  const classes = ancestors.flatMap((each) => model.snapshot.declared<string>(childrenKey(each)));
  const values =
    owner === ''
      ? constantsOfFiles(model.mentioning(TOP_LEVEL_VALUE), model).filter((name) => !name.includes('::'))
      : parts().flatMap(({ members }) => members.flatMap(({ kind, name }) => (kind === 'constant' ? name : [])));
  return [...new Set([...classes.map(({ value }) => lastName(value)), ...values])];
}

/** The full names of the constants that have this last name. */
export const namesakesOf = (name: string, model: RubyModel): string[] => [
  ...new Set(
    constantsOfFiles(model.mentioning(constantMention(name)), model).filter((each) => lastName(each) === name),
  ),
];

/** Each call such as `const_set`, with the class that gets the constant, or whose method passes it on. */
export const makersIn = perObject((model: RubyModel) =>
  model.mentioning(CONSTANT_MAKER).flatMap((file) => {
    const facts = rubyFactsIn(model.graph, file);
    if (!facts) return [];
    const ownerOf = ({ receiver, owner }: ConstantMaker) =>
      receiver === undefined
        ? classAt({ file, facts }, owner, model.snapshot)
        : (resolveClass(receiver, scopeAt({ file, facts }, owner), model.snapshot) ?? receiver.replace(/^::/, ''));
    return (facts.constantMakers ?? []).map((maker) => ({ pattern: maker.pattern, owner: ownerOf(maker) }));
  }),
);

/** The signatures of these gems are long, and the table of Ruby and Rails covers what apps use of them. */
const SKIPPED_SIGNATURES = /\/gems\/(active|action|rail|rubocop|parser|prism|rbi|rbs|yard|spoom|tapioca)[^/]*$/;
const DECLARATION = /(?<=^\s*(?:class|module) +[\w:]*)[A-Z]\w*|(?<=^\s*(?:\w*::)*)[A-Z]\w*(?= =|: )/gm;

const METHOD = /(?<=^\s*(?:def (?:self\??\.)?|attr_(?:reader|accessor) :?))\w+[?!=]?/gm;

const unreadIn = perObject(({ graph }: RubyModel) => {
  const files = graph.files();
  const isUnread = (file: string) => {
    const { role, language, problem } = graph.nodeOf(file);
    return problem !== undefined || language === undefined || (role === 'test' && !graph.facts(file));
  };
  const signatures = files.filter((file) => /\.rb[is]$/.test(file) && !SKIPPED_SIGNATURES.test(file));
  return {
    hasFileNamed: (name: string) => files.some((file) => isNamed(file, name) && isUnread(file)),
    declared: lazy(() => new Set(signatures.flatMap((file) => textOf(graph, file).match(DECLARATION) ?? []))),
    methods: lazy(() => new Set(signatures.flatMap((file) => textOf(graph, file).match(METHOD) ?? []))),
  };
});

const isNamed = (file: string, name: string) => file.endsWith('.rb') && fold(baseNameOf(file)) === `${fold(name)}.rb`;

/**
 * Whether a constant may be defined in a file whose facts the graph lacks: one that is vendored, ignored, a test, or
 * has a syntax error. An RBI or RBS file that declares the name counts too.
 */
export function isOutOfSight(name: string, model: RubyModel): boolean {
  const { hasFileNamed, declared } = unreadIn(model);
  return hasFileNamed(name) || declared().has(name);
}

/** Whether an RBI or RBS file declares a method of this name, in any class. */
export const hasSignature = (method: string, model: RubyModel): boolean => unreadIn(model).methods().has(method);
