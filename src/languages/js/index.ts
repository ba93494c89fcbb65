// JavaScript and TypeScript. This is the only file here that code outside the folder imports.
import type { Language } from '../language.js';
import { jsAppWide } from './compare/app-wide.js';
import { lossesOf } from './broken/losses.js';
import { compareData } from './compare/data.js';
import { compareModules } from './compare/index.js';
import { linesUsing, symbolsIn } from './compare/named.js';
import { isJsFacts, type JsFacts } from './facts.js';
import { isIncludable, JS_DIALECTS, jsDialectOf, type JsDialect } from './files.js';
import { linkJs } from './link/index.js';
import { looseImportsOf } from './link/loose.js';
import { gistOfManifest } from './link/manifest.js';
import { jsMentions } from './link/mentions.js';
import { assetOffers, decidesResolution, moduleOffers } from './link/offers.js';
import { namesTaken, outline } from './link/outline.js';
import { conventionalSpread } from './spread/conventions.js';
import { pagesReached } from './spread/entry-points.js';
import type { JsSites } from './sites.js';
import { jsSpread } from './spread/index.js';
import { jsTests } from './tests/index.js';

// For `kaskd/blast`, which resolves one specifier at a time.
export { importerAt, resolveSpecifier } from './link/resolve.js';

// The parser is set up only when a file needs it.
const extractor = () => require('./extract/index.js') as typeof import('./extract/index.js');
const siteExtractor = () => require('./extract/sites/index.js') as typeof import('./extract/sites/index.js');
const describer = () => require('./extract/edits/index.js') as typeof import('./extract/edits/index.js');
const finder = () => require('./broken/index.js') as typeof import('./broken/index.js');

export const js: Language<JsFacts> = {
  unit: 'module',
  dialects: JS_DIALECTS,
  dialectOf: jsDialectOf,
  isAsset: isIncludable,
  extract: (source, dialect, earlier) => extractor().extractJs(source, dialect as JsDialect, earlier),
  extractSites: (source, dialect) => siteExtractor().extractSites(source, dialect as JsDialect),
  describeEdit: (before, after, dialect) => describer().describeJsEdit(before, after, dialect as JsDialect),
  isParsed: isJsFacts,
  outline,
  offers: moduleOffers,
  offersOfAsset: assetOffers,
  resolvesBy: decidesResolution,
  gistOf: gistOfManifest,
  link: linkJs,
  mentions: jsMentions,
  compare: compareModules,
  compareAsset: compareData,
  spread: (comparison) => conventionalSpread(comparison, jsSpread(comparison)),
  appWide: jsAppWide,
  broken(comparison) {
    const losses = lossesOf(comparison);
    return losses ? finder().findBroken(comparison, losses) : [];
  },
  looseImports: looseImportsOf,
  entryPoints: (seeds, comparison, isOfApp) => pagesReached(seeds, comparison.graph, js.spread(comparison), isOfApp),
  symbolsIn,
  linesUsing: (sites, names) => linesUsing(sites as JsSites, names),
  tests: jsTests,
  namesTaken,
};
