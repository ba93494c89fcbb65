// Ruby and Rails. This is the only file here that code outside the folder imports.
import type { Language } from '../language.js';
import { suspectsOf } from './checks/suspects.js';
import { rubyAppWide } from './diff/app-wide.js';
import { compareRuby } from './diff/index.js';
import { linesUsing, symbolsIn } from './diff/named.js';
import { isRubyFacts, type RubyFacts, type RubySites } from './facts.js';
import { RUBY_DIALECTS, rubyDialectOf, type RubyDialect } from './files.js';
import { linkedFieldsOfLockfile } from './model/gem-classes.js';
import { linkRuby } from './link/index.js';
import { rubyMentions } from './model/mentions.js';
import { rubyDeclarations } from './link/declarations.js';
import { filesDeclaring, outline, superclassIn } from './link/outline.js';
import { viewDeclarations } from './link/resolvers/view.js';
import { rubyPropagation } from './impact/index.js';
import { rubyTests } from './tests/index.js';
import { fixtureDeclarations } from './tests/links.js';

// The parser and the search for broken references are set up only when a change needs them.
const search = () => require('./checks/index.js') as typeof import('./checks/index.js');
const extractor = () => require('./extract/index.js') as typeof import('./extract/index.js');

export const ruby: Language<RubyFacts> = {
  unit: 'service',
  parser: {
    dialects: RUBY_DIALECTS,
    dialectOf: rubyDialectOf,
    extract: (source, dialect) => extractor().extractRuby(source, dialect as RubyDialect),
    extractSites: (source, dialect) => extractor().extractRubySites(source, dialect as RubyDialect),
    describeEdit: (before, after) => extractor().describeRubyEdit(before, after),
    isParsed: isRubyFacts,
    outline,
  },
  linker: {
    declarations: rubyDeclarations,
    declarationsOfAsset: (file) => fixtureDeclarations(file) ?? viewDeclarations(file),
    linkedFieldsOf: linkedFieldsOfLockfile,
    link: linkRuby,
    mentions: rubyMentions,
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
    const suspects = suspectsOf(comparison);
    return suspects ? search().findBroken(suspects, comparison) : [];
  },
  tests: rubyTests,
  explore: {
    linesUsing: (sites, names) => linesUsing(sites as RubySites, names),
    parentOf: superclassIn,
    filesDeclaring,
  },
};
