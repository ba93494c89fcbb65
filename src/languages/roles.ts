// What part a file plays, from its path alone.
import { memoize } from '../graph/collections.js';
import { isStory } from '../graph/paths.js';
import type { LanguageName, Role } from '../graph/types.js';
import { CUCUMBER_CODE, isFeature } from './features.js';
import { matcherFor, takenOutBy, type Matcher } from './globs.js';
import { languageOf, LANGUAGES } from './index.js';
import type { Runnable } from './language.js';

export interface RoleSettings {
  serviceGlobs: readonly string[];
  /** Undefined: the layouts of the runners that kaskd knows. */
  testGlobs?: readonly string[];
  ignore: readonly string[];
  extensions: readonly string[];
}

export interface FileKind {
  role: Role;
  /** Set only for a file that is parsed. */
  language?: LanguageName;
  runnable?: Runnable;
}

export type Classifier = (file: string) => FileKind;

const TOOL_OUTPUT =
  /(^|\/)(node_modules|bower_components|\.(next|nuxt|svelte-kit|turbo|yarn|output|bundle))\/|\.min\.js$|(^|\/)\.pnp\./;
const VENDORED = /(^|\/)(vendor|third_party)\//;
const BUILD_OUTPUT = /(^|\/)(dist|build|coverage|public\/(assets|packs[^/]*|vite[^/]*))\/.*(\.[cm]?js|\.d\.[cm]?ts)$/s;
const TEST_FOLDER = /(^|\/)(spec|tests?|e2e|cypress|runtime-tests)\//;
const JEST_FOLDER = /(^|\/)__(tests|mocks|fixtures|snapshots)__\//;
const SOURCE_FOLDER = /(^|\/)(app|src|lib)\//;

/** `vendor/a.rb` is vendored, but `app/services/vendor/a.rb` is the app's own. */
function matchesOutsideSources(pattern: RegExp, file: string): boolean {
  const match = pattern.exec(file);
  return match !== null && !SOURCE_FOLDER.test(file.slice(0, match.index + 1));
}

const isGenerated = (file: string) =>
  TOOL_OUTPUT.test(file) || matchesOutsideSources(VENDORED, file) || matchesOutsideSources(BUILD_OUTPUT, file);

const isInTestFolder = (file: string) =>
  JEST_FOLDER.test(file) || matchesOutsideSources(CUCUMBER_CODE, file) || matchesOutsideSources(TEST_FOLDER, file);

const SELDOM_RUN =
  /(^|\/)(db\/((\w+_)?migrate|migrations|data|seeds)(\/|\.rb$)|(migrations|seeds|seeders)\/\d[^/]*$|prisma\/seed\.)/;
const SHOWCASE = /(^|\/)(examples?|demos?|playgrounds?|samples|stories)\//;

/** Migrations, seeds, stories and example apps, and the user's `uncountedGlobs`. */
export function uncountedMatcher(globs: readonly string[]): Matcher {
  const isListed = matcherFor(globs);
  const isTakenOut = takenOutBy(globs);
  const isBuiltIn = (file: string) => SELDOM_RUN.test(file) || isStory(file) || matchesOutsideSources(SHOWCASE, file);
  return memoize((file: string) =>
    globs.length === 0 ? isBuiltIn(file) : isListed(file) || (isBuiltIn(file) && !isTakenOut(file)),
  );
}

export function createClassifier(settings: RoleSettings): Classifier {
  const isService = matcherFor(settings.serviceGlobs);
  const isIgnored = matcherFor(settings.ignore.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]));
  const isKept = takenOutBy(settings.ignore);
  const isListedTest = settings.testGlobs && matcherFor(settings.testGlobs);

  return memoize((file: string): FileKind => {
    if (isIgnored(file)) return { role: 'ignored' };
    const language = languageOf(file, settings.extensions);
    if (language && LANGUAGES[language].parser.isAsset?.(file)) {
      if (isInTestFolder(file)) return { role: 'test' };
      return isGenerated(file) ? { role: 'asset' } : { role: 'asset', language };
    }
    if (language && isGenerated(file) && !isKept(file)) return { role: 'generated' };
    if (isFeature(file) && !isGenerated(file))
      return { role: 'test', runnable: !isListedTest || isListedTest(file) ? 'yes' : undefined };
    if (!language) return { role: isInTestFolder(file) ? 'test' : 'asset' };

    const { tests, unit } = LANGUAGES[language];
    const isSupport = isInTestFolder(file) || tests.isSupport(file);
    const usual = tests.runnable(file, isSupport);
    const runnable = isListedTest ? (isListedTest(file) ? 'yes' : undefined) : usual;
    if (runnable === 'yes' || usual === 'yes' || isSupport) return { role: 'test', language, runnable };
    return { role: unit === 'service' && isService(file) ? 'service' : 'source', language, runnable };
  });
}
