// The JS test runners: how to recognise each, and which flags to drop or add when running part of a suite.
import type { RunnerName } from '../config/schema.js';

export interface JsRunner {
  name: RunnerName;
  /** The program and the arguments that run tests once, without watching. */
  start: [program: string, ...words: string[]];
  /** Matches the start of a command that runs it. */
  command: RegExp;
  package?: string;
  /** Its config files, without their extension. */
  configs: string[];
  /** Its section in package.json. */
  section?: string;
  /** Whether it provides `test` and `describe` as globals, so that a test need not import it. */
  hasGlobals?: true;
  /** Flags without a value, so that the word after one is a path. */
  switches: RegExp;
  /** Flags with any number of values. */
  lists?: RegExp;
  /** Flags that watch, choose files, measure coverage or rewrite snapshots. */
  dropped: RegExp;
  /** Flags that keep a coverage threshold, or a file that the config excludes, from failing the run. */
  added: string[];
}

export const CONFIG_EXTENSIONS = ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs', 'json', 'jsonc', 'yml', 'yaml'];

const flags = (names: string) => new RegExp(`^--?(${names.trim().split(/\s+/).join('|')})$`);

export const JS_RUNNERS: JsRunner[] = [
  {
    name: 'vitest',
    start: ['vitest', 'run'],
    command: /^vitest( (run|watch|dev))?( |$)(?!bench|list|init)/,
    package: 'vitest',
    configs: ['vitest.config', 'vitest.workspace'],
    hasGlobals: true,
    switches: flags(`no-.* run w watch ui open u update coverage .*\\.enabled globals dom silent typecheck(\\.only)?
      isolate passWithNoTests allowOnly logHeapUsage hideSkippedTests`),
    dropped: flags('run w (no-)?watch ui open u update (no-)?coverage.* changed shard passWithNoTests'),
    added: ['--coverage.enabled=false', '--passWithNoTests'],
  },
  {
    name: 'jest',
    start: ['jest'],
    command: /^(jest|(react-scripts|craco|react-app-rewired) test)( |$)/,
    package: 'jest',
    configs: ['jest.config'],
    section: 'jest',
    hasGlobals: true,
    switches: flags(`no-.* i runInBand ci verbose silent colors? b bail forceExit detectOpenHandles logHeapUsage u o
      updateSnapshot watch(All)? coverage collectCoverage passWithNoTests onlyChanged lastCommit runTestsByPath
      findRelatedTests`),
    lists: flags(`(select|ignore)?[pP]rojects reporters roots setupFiles(AfterEnv)? testMatch testRegex .*Patterns
      module(Directories|FileExtensions|Paths) collectCoverageFrom coverageReporters`),
    dropped: flags(`watch(All)? u updateSnapshot (no-)?coverage.* collectCoverage.* o onlyChanged lastCommit
      changedSince shard findRelatedTests testPathPatterns? passWithNoTests runTestsByPath`),
    // Without the last flag Jest reads each path as a regular expression.
    added: ['--coverage=false', '--passWithNoTests', '--runTestsByPath'],
  },
  {
    name: 'mocha',
    start: ['mocha'],
    command: /^(_|ts-)?mocha( |$)/,
    package: 'mocha',
    configs: ['.mocharc'],
    section: 'mocha',
    hasGlobals: true,
    switches: flags(`no-.* recursive exit b bail c colors? w watch parallel check-leaks full-trace forbid-.* S sort A
      async-only allow-uncaught inline-diffs i invert delay enable-source-maps experimental-.* trace-.* expose-gc`),
    dropped: flags('w watch.*'),
    added: [],
  },
  {
    name: 'bun',
    start: ['bun', 'test'],
    command: /^bun test( |$)/,
    configs: [],
    hasGlobals: true,
    switches: flags('no-.* watch coverage u update-snapshots bail todo only concurrent randomize dots smol isolate'),
    dropped: flags('watch coverage.* u update-snapshots changed shard'),
    added: [],
  },
  {
    name: 'node',
    start: ['node', '--test'],
    command: /^(node|tsx) (?=(.* )?--test( |$))/,
    configs: [],
    switches: flags(`no-.* test watch test-(only|force-exit|update-snapshots) enable-source-maps trace-.* expose-gc
      experimental-(?!loader|config-file|default-type|test-isolation|specifier-resolution).*`),
    dropped: flags('test watch.* experimental-test-coverage test-coverage-.* test-update-snapshots test-shard'),
    added: [],
  },
  {
    name: 'playwright',
    start: ['playwright', 'test'],
    command: /^playwright test( |$)/,
    package: '@playwright/test',
    configs: ['playwright.config'],
    switches: flags(`no-.* headed ui debug quiet x u update-snapshots forbid-only fully-parallel last-failed
      ignore-snapshots fail-on-flaky-tests pass-with-no-tests`),
    lists: flags('project'),
    dropped: flags('ui.* debug u update-snapshots last-failed only-changed shard pass-with-no-tests'),
    added: ['--pass-with-no-tests'],
  },
  {
    name: 'cypress',
    start: ['cypress', 'run'],
    command: /^cypress run( |$)/,
    package: 'cypress',
    configs: ['cypress.config'],
    switches: flags('no-.* e2e component headed headless q quiet record parallel'),
    dropped: flags('s spec e2e component record k key parallel group ci-build-id t tag'),
    added: [],
  },
  {
    name: 'cucumber',
    start: ['cucumber-js'],
    command: /^cucumber-js( |$)/,
    package: '@cucumber/cucumber',
    configs: ['cucumber'],
    switches: flags('no-.* b backtrace exit force-exit fail-fast strict publish(-quiet)?'),
    dropped: flags('publish shard'),
    added: [],
  },
];

/** Runners that kaskd cannot start. If the test script uses one, other runners among the dependencies are ignored. */
export const OTHER_RUNNER =
  /^(ava|tap|tape|uvu|jasmine|karma|qunit|lab|wtr|web-test-runner|borp|(ng|deno|ember|hardhat) test|vue-cli-service test:\w+)( |$)/;
