// Ruby and Rails. This is the only file here that code outside the folder imports.
import type { Language } from '../language.js';
import { suspectsOf } from './broken/suspects.js';
import { rubyAppWide } from './compare/app-wide.js';
import { compareRuby } from './compare/index.js';
import { linesUsing, symbolsIn } from './compare/named.js';
import { isRubyFacts, type RubyFacts, type RubySites } from './facts.js';
import { RUBY_DIALECTS, rubyDialectOf, type RubyDialect } from './files.js';
import { gistOfLockfile } from './link/gem-classes.js';
import { linkRuby } from './link/index.js';
import { rubyMentions } from './link/mentions.js';
import { rubyOffers } from './link/offers.js';
import { filesDeclaring, outline, superclassIn } from './link/outline.js';
import { viewOffers } from './link/resolvers/view.js';
import { rubySpread } from './spread/index.js';
import { rubyTests } from './tests/index.js';
import { fixtureOffers } from './tests/links.js';

// The parser and the search for broken references are set up only when a change needs them.
const search = () => require('./broken/index.js') as typeof import('./broken/index.js');
const extractor = () => require('./extract/index.js') as typeof import('./extract/index.js');

export const ruby: Language<RubyFacts> = {
  unit: 'service',
  dialects: RUBY_DIALECTS,
  dialectOf: rubyDialectOf,
  extract: (source, dialect) => extractor().extractRuby(source, dialect as RubyDialect),
  extractSites: (source, dialect) => extractor().extractRubySites(source, dialect as RubyDialect),
  describeEdit: (before, after) => extractor().describeRubyEdit(before, after),
  isParsed: isRubyFacts,
  outline,
  offers: rubyOffers,
  offersOfAsset: (file) => fixtureOffers(file) ?? viewOffers(file),
  gistOf: gistOfLockfile,
  link: linkRuby,
  mentions: rubyMentions,
  compare: compareRuby,
  spread: rubySpread,
  broken(comparison) {
    const suspects = suspectsOf(comparison);
    return suspects ? search().findBroken(suspects, comparison) : [];
  },
  appWide: rubyAppWide,
  entryPoints: (...question) =>
    (require('./spread/entry-points.js') as typeof import('./spread/entry-points.js')).entryPointsReached(...question),
  symbolsIn,
  linesUsing: (sites, names) => linesUsing(sites as RubySites, names),
  tests: rubyTests,
  parentOf: superclassIn,
  filesDeclaring,
};
