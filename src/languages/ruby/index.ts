// Ruby and Rails. This is the only file here that code outside the folder imports.
import { pathsOf } from '../../graph/change.js';
import type { Language } from '../language.js';
import { suppliesControllers } from '../stimulus.js';
import { compareRuby } from './diff/index.js';
import { definitionsAt, symbolsIn } from './diff/named.js';
import { isRubyFacts, type RubyFacts, type RubySites } from './facts.js';
import { localePathOf, RUBY_DIALECTS, rubyDialectOf, type RubyDialect } from './files.js';
import { rubyAppWide } from './impact/app-wide.js';
import { rubyPropagation } from './impact/index.js';
import { namesMarked, usesOf } from './impact/users.js';
import { rubyDeclarations } from './link/declarations.js';
import { linkRuby } from './link/index.js';
import { filesDeclaring, outline, superclassIn } from './link/outline.js';
import { fixtureDeclarations } from './link/tests.js';
import { newUndefinedNames } from './link/undefined-names.js';
import { linkedFieldsOfLockfile } from './model/gem-classes.js';
import { isLockfile } from './model/gems.js';
import { constantMention, definitionKey, rubyMentions } from './model/mentions.js';
import { viewDeclarations } from './model/references/view.js';
import { isSchema } from './model/schema.js';
import { mayBeNewerRuby } from './newer-syntax.js';
import { rubyTests } from './tests/index.js';
import { rubySelection } from './tests/selection.js';

// The parser and the checks are set up only when a change needs them.
const checks = () => require('./checks/index.js') as typeof import('./checks/index.js');
const excerpts = () => require('./checks/test-excerpt.js') as typeof import('./checks/test-excerpt.js');
const extractor = () => require('./extract/index.js') as typeof import('./extract/index.js');

export const ruby: Language<RubyFacts> = {
  unit: 'service',
  parser: {
    dialects: RUBY_DIALECTS,
    dialectOf: rubyDialectOf,
    markup: ['erb', 'haml', 'slim'],
    mayBeValid: mayBeNewerRuby,
    extract: (source, dialect) => extractor().extractRuby(source, dialect as RubyDialect),
    extractSites: (source, dialect) => extractor().extractRubySites(source, dialect as RubyDialect),
    describeEdit: (before, after, dialect) => extractor().describeRubyEdit(before, after, dialect as RubyDialect),
    isParsed: isRubyFacts,
    outline,
  },
  linker: {
    declarations: rubyDeclarations,
    declarationsOfAsset: (file) => fixtureDeclarations(file) ?? viewDeclarations(file),
    linkedFieldsOf: linkedFieldsOfLockfile,
    link: linkRuby,
    mentions: rubyMentions,
    newUndefinedNames,
  },
  diff: { compare: compareRuby, symbolsIn },
  impact: {
    propagate: rubyPropagation,
    entryPoints: (...question) =>
      (require('./impact/entry-points.js') as typeof import('./impact/entry-points.js')).entryPointsReached(
        ...question,
      ),
    appWide: rubyAppWide,
  },
  broken(comparison) {
    const isRuby = (file: string) =>
      comparison.graph.node(file)?.language === 'ruby' ||
      isSchema(file) ||
      isLockfile(file) ||
      localePathOf(file) !== undefined ||
      file.includes('app/views/') ||
      suppliesControllers(file, comparison.before);
    return comparison.changes.flatMap(pathsOf).some(isRuby) ? checks().brokenInRuby(comparison) : [];
  },
  hazardChecks: ({ graph, changes }) =>
    changes.some(({ file }) => graph.node(file)?.language === 'ruby')
      ? (require('./hazards/index.js') as typeof import('./hazards/index.js')).RUBY_HAZARDS
      : [],
  excerptOfTest: (test, comparison) => excerpts().excerptOfTest(test, comparison),
  tests: rubyTests,
  selection: rubySelection,
  explore: {
    namesMarked,
    usesOf: ({ file, sites }, ...rest) => usesOf(file, sites as RubySites, ...rest),
    definitionsAt: (node, line, { sitesOf }) =>
      sitesOf([node]).flatMap((sites) => ('extents' in sites ? definitionsAt(sites as RubySites, line) : [])),
    mayDefine: (name, graph) => graph.mentioning('ruby', [definitionKey(name), constantMention(name)]),
    parentOf: superclassIn,
    filesDeclaring,
  },
};
