// JavaScript and TypeScript. This is the only file here that code outside the folder imports.
import type { Language } from '../language.js';
import { findBroken } from './checks/index.js';
import { jsAppWide } from './diff/app-wide.js';
import { compareData } from './diff/data.js';
import { compareModules } from './diff/index.js';
import { mayDefine, symbolsIn } from './diff/named.js';
import { isJsFacts, type JsFacts } from './facts.js';
import { isIncludable, isManifest, isPage, JS_DIALECTS, jsDialectOf, type JsDialect } from './files.js';
import { linkJs } from './link/index.js';
import { looseImportsOf } from './link/loose.js';
import { linkedFieldsOfManifest } from './link/manifest.js';
import { jsMentions } from './link/mentions.js';
import { assetDeclarations, decidesResolution, moduleDeclarations } from './link/declarations.js';
import { namesTaken, outline } from './link/outline.js';
import { newUndefinedNames } from './link/undefined-names.js';
import { pagesReached } from './impact/entry-points.js';
import { namesMarked, usesOf } from './impact/lines.js';
import { jsPropagation } from './impact/index.js';
import { mayBeOtherSyntax } from './other-syntax.js';
import { jsTests } from './tests/index.js';
import { jsSelection } from './tests/selection.js';

// For `kaskd/blast`, which resolves one specifier at a time.
export { importerAt, resolveSpecifier } from './link/resolve.js';

// The parser is set up only when a file needs it.
const extractor = () => require('./extract/index.js') as typeof import('./extract/index.js');
const siteExtractor = () => require('./extract/sites/index.js') as typeof import('./extract/sites/index.js');
const functions = () => require('./extract/functions.js') as typeof import('./extract/functions.js');
const quickLook = () => require('./checks/quick-look.js') as typeof import('./checks/quick-look.js');
const describer = () => require('./extract/edits/index.js') as typeof import('./extract/edits/index.js');

export const js: Language<JsFacts> = {
  unit: 'module',
  parser: {
    dialects: JS_DIALECTS,
    dialectOf: jsDialectOf,
    isAsset: isIncludable,
    markup: ['component', 'astro'],
    mayBeValid: mayBeOtherSyntax,
    extract: (source, dialect, earlier) => extractor().extractJs(source, dialect as JsDialect, earlier),
    extractSites: (source, dialect) => siteExtractor().extractSites(source, dialect as JsDialect),
    describeEdit: (before, after, dialect) => describer().describeJsEdit(before, after, dialect as JsDialect),
    isParsed: isJsFacts,
    outline,
  },
  linker: {
    declarations: moduleDeclarations,
    declarationsOfAsset: assetDeclarations,
    resolvesBy: decidesResolution,
    linkedFieldsOf: linkedFieldsOfManifest,
    link: linkJs,
    mentions: jsMentions,
    newUndefinedNames,
  },
  diff: { compare: compareModules, compareAsset: compareData, symbolsIn },
  impact: {
    propagate: jsPropagation,
    entryPoints: (seeds, comparison, isOfApp) =>
      pagesReached(seeds, comparison.graph, jsPropagation(comparison), isOfApp),
    appWide: jsAppWide,
    looseImports: looseImportsOf,
  },
  broken: findBroken,
  checksAsset: (file) => isIncludable(file) || isManifest(file) || isPage(file),
  hazardChecks: ({ graph, changes }) =>
    changes.some(({ file }) => graph.node(file)?.language === 'js' || isManifest(file))
      ? [(require('./hazards/public-export.js') as typeof import('./hazards/public-export.js')).publicExport]
      : [],
  seemsSound: (test, comparison) => quickLook().seemsSound(test, comparison),
  suspectTests: (comparison) => quickLook().testsWithLostMocks(comparison),
  tests: jsTests,
  selection: jsSelection,
  explore: {
    namesMarked,
    usesOf: ({ file }, ...rest) => usesOf(file, ...rest),
    namesTaken,
    mayDefine,
    definitionsAt: (node, line, { textsOf }) =>
      functions().definitionsAt(textsOf([node]).join(), jsDialectOf(node.file) ?? 'js', line),
  },
};
