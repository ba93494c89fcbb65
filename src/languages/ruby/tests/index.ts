// Where RSpec and Minitest keep tests, and what all of them depend on.
import { folderOf, inFolder } from '../../../graph/paths.js';
import type { TestConventions } from '../../language.js';
import { isRubyFacts, labelOf, rubyFactsIn, type Member } from '../facts.js';
import { holdsRoutes, isInModels, isMadeByFramework } from '../files.js';
import { subjectsOf } from '../link/tests.js';

const TEST_FILE = /(^|\/)(spec\/.*_spec|tests?\/(.*_(test|spec)|(.*\/)?(test|spec)_(?!helpers?\.rb)[^/]*))\.rb$/s;
const SUITE_FILE =
  /(^|\/)(Gemfile(\.lock)?|gems\.(rb|locked)|[^/]+\.gemspec|\.rspec|\.ruby-version|db\/\w*(schema\.rb|structure\.sql)|(spec|test)\/(spec|rails|test)_helper\.rb|config\/((application|boot|environment|environments\/test|initializers\/.*)\.rb|database\.yml))$/s;
/** Rails reads these at run time, from anywhere. */
const RAILS_DATA = /(^|\/)config\/.*\.ya?ml$/s;

export const rubyTests: TestConventions = {
  isSupport: () => false,
  runnable(file, isSupport) {
    if (!isSupport || !TEST_FILE.test(file)) return undefined;
    return /_(test|spec)\.rb$/.test(file) ? 'yes' : 'if it declares tests';
  },
  subjectsOf,
  isSuiteFile: ({ file }) => SUITE_FILE.test(file),
  isLoaded: holdsRoutes,
  configuresSuite: ({ file, role, runnable }, graph) =>
    role === 'test' && !runnable && !!rubyFactsIn(graph, file)?.declarations.some(([key]) => key === 'suite set-up'),
  governedBy(file, graph) {
    if (!RAILS_DATA.test(file)) return [];
    const app = inFolder(folderOf(file.replace(/(^|\/)config\/.*/s, '$1config')), '');
    const isTest = (each: string) => graph.nodeOf(each).language === 'ruby' && graph.nodeOf(each).runnable;
    return graph.files().filter((each) => each.startsWith(app) && isTest(each));
  },
  // Naming a module in RSpec's configuration does not run it.
  idleEdges: ['setup'],
  coveredCode: (...args) =>
    (require('./covered-code.js') as typeof import('./covered-code.js')).rubyCoveredCode(...args),
  keepsResult(facts, method, file) {
    if (!isRubyFacts(facts)) return false;
    // A value memoized in a record or a controller does not outlive the test or the request.
    const isShortLived = ({ owner }: Member) =>
      (isInModels(file) || isMadeByFramework(file)) && facts.definitions[owner]?.superclass !== undefined;
    const isCaching = ({ namesOnOthers }: Member) =>
      namesOnOthers.includes('fetch') &&
      facts.calls.some(({ name, receiver }) => name === 'fetch' && labelOf(receiver) === 'cache');
    return facts.members.some(
      (each) =>
        each.name === method &&
        (each.memoizes === 'shared' || (each.memoizes && !isShortLived(each)) || isCaching(each)),
    );
  },
};
