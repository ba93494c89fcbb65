import type { Actions, CheckActions, Thresholds } from '../impact/severity.js';

/** The merged settings. docs/configuration.md describes each. */
export interface Config {
  thresholds: Thresholds;
  preCommit: Actions;
  prePush: Actions & { tests: 'print' | 'run' | 'off' };
  checks: CheckActions;
  maxDepth: { ruby: number | null; js: number | null };
  /** The depth for Ruby in a large app where every file counts. It is `maxDepth.ruby` if that is set. */
  fileDepth: number | null;
  granularity: 'symbol' | 'file';
  serviceGlobs: string[];
  uncountedGlobs: string[];
  testGlobs?: string[];
  ignore: string[];
  aliases: Record<string, string>;
  extensions: string[];
  runAllTestsOn: string[];
  testCommands: Record<string, string | string[] | undefined>;
  testMap?: string;
  baseBranch?: string;
  onError: 'allow' | 'block';
}

type Section = 'thresholds' | 'preCommit' | 'prePush' | 'maxDepth';

/** What a user may set. */
export type ConfigFile = Partial<Omit<Config, Section | 'fileDepth'>> & { [Key in Section]?: Partial<Config[Key]> };
