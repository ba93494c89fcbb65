// Where JS test runners look for tests, and what all of them depend on.
import { folderOf, inFolder } from '../../../graph/paths.js';
import type { TestConventions } from '../../language.js';
import { isResolutionSettings } from '../files.js';
import { importerAt } from '../link/resolve.js';
import { subjectsOf } from '../link/test-edges.js';

const TEST_FILE = /\.((test|spec)(-d)?|cy)\.[cm]?[jt]sx?$/;
/** node:test or Bun also runs these. */
const MAYBE_TEST_FILE = /(^|\/)(test-[^/]*|[^/]*[-_]test|[^/]*_spec|test)\.[cm]?[jt]s$/;
const TEST_SET_UP = /(^|\/)((vitest|jest)[.-]setup|setup[-.]?(tests?|vitest|jest)|test[-_]setup)(\.[\w-]+)*$/i;
const SUITE_FILE =
  /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb?|bunfig\.toml|\.babelrc|\.mocharc\.\w+|cypress\/support\/(e2e|component)\.\w+|(vite|vitest|jest|babel|playwright|cypress)\.(config|workspace)(\.[\w-]+)+)$/;

const recordedCode = () => require('./covered-code.js') as typeof import('./covered-code.js');

export const jsTests: TestConventions = {
  isSupport: (file) => TEST_SET_UP.test(file) || /(^|\/)src\/tests?\/|\.(test|spec)\.[\w-]+\.\w+$/.test(file),
  runnable(file, isSupport) {
    if (TEST_FILE.test(file)) return 'yes';
    return isSupport || MAYBE_TEST_FILE.test(file) ? 'if it declares tests' : undefined;
  },
  subjectsOf: (test, snapshot, options) => subjectsOf(test, importerAt(test, snapshot, options)),
  isSuiteFile: ({ file, language }) => SUITE_FILE.test(file) || (language === 'js' && TEST_SET_UP.test(file)),
  governedBy(file, graph) {
    if (!isResolutionSettings(file)) return [];
    const folder = inFolder(folderOf(file), '');
    return graph.files().filter((each) => each.startsWith(folder) && graph.node(each)?.language === 'js');
  },
  idleEdges: ['method'],
  coveredCode: (...args) => recordedCode().jsCoveredCode(...args),
  functionsIn: (...args) => recordedCode().jsFunctionsIn(...args),
  changedSince: (...args) => recordedCode().jsChangedSince(...args),
};
