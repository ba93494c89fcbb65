import type { Command } from './command.js';

export interface CommandEntry {
  summary: string;
  /** Loads the command's code, so that only the command that runs is loaded. */
  load(): Promise<Command>;
}

const explore = () => import('./commands/explore.js');

export const COMMANDS: Record<string, CommandEntry> = {
  init: {
    summary: 'Set up a team: hooks, fitted thresholds, a config and an audit',
    load: async () => (await import('./commands/init.js')).init,
  },
  install: {
    summary: 'Set up the hooks for commits, merges and pushes',
    load: async () => (await import('./commands/install.js')).install,
  },
  uninstall: { summary: 'Take the hooks out', load: async () => (await import('./commands/uninstall.js')).uninstall },
  doctor: { summary: 'Say why the hooks do not run', load: async () => (await import('./commands/doctor.js')).doctor },
  check: {
    summary: 'Say what a change breaks and how far it reaches',
    load: async () => (await import('./commands/check.js')).check,
  },
  audit: {
    summary: 'List what is broken in the project as it stands',
    load: async () => (await import('./commands/audit.js')).audit,
  },
  tests: {
    summary: 'List the tests that a change affects',
    load: async () => (await import('./commands/tests.js')).tests,
  },
  record: {
    summary: 'Run the suite, and store what each test file executes',
    load: async () => (await import('./commands/record.js')).record,
  },
  blast: { summary: 'Show all that depends on a class or file', load: async () => (await explore()).blast },
  why: { summary: 'Show the chain by which one file reaches another', load: async () => (await explore()).why },
  graph: { summary: 'Print the whole graph', load: async () => (await explore()).graph },
  hot: { summary: 'List the most depended-on files', load: async () => (await explore()).hot },
  calibrate: {
    summary: 'Replay history and propose thresholds',
    load: async () => (await import('./commands/calibrate.js')).calibrate,
  },
  gate: {
    summary: 'Decide whether a range of commits may deploy',
    load: async () => (await import('./commands/gate.js')).gate,
  },
  mcp: {
    summary: 'Answer a coding agent, over the Model Context Protocol',
    load: async () => (await import('./commands/mcp.js')).mcp,
  },
  'agent-hook': {
    summary: 'Tell a coding agent what its edits break. It reads a hook event on stdin',
    load: async () => (await import('./commands/agent-hook.js')).agentHook,
  },
  'pre-commit': {
    summary: 'The pre-commit hook',
    load: async () => (await import('./commands/pre-commit.js')).preCommit,
  },
  'pre-merge-commit': {
    summary: 'The hook for a merge without conflicts',
    load: async () => (await import('./commands/pre-commit.js')).preMergeCommit,
  },
  'pre-push': { summary: 'The pre-push hook', load: async () => (await import('./commands/pre-push.js')).prePush },
};
