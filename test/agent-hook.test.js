// `kaskd agent-hook`, with events in each agent's published form.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HUB, hub, rubyHub } from './support/projects.js';
import { createRepo, temporaryFolder } from './support/repo.js';

const RENAMED = hub().replace('call', 'run');

/** The answer to one event. The agent may start a hook in any folder. */
function send(repo, event, ...words) {
  const input = JSON.stringify({ session_id: 'abc123', transcript_path: '/t.jsonl', cwd: repo.dir, ...event });
  const { status, stdout, stderr } = repo.kaskd(['agent-hook', ...words], { input, cwd: '..' });
  expect([status, stderr]).toEqual([0, '']);
  return stdout && JSON.parse(stdout);
}

const STOP = { hook_event_name: 'Stop', permission_mode: 'default', stop_hook_active: false };

function edit(repo, file, content) {
  repo.write({ [file]: content });
  const file_path = join(repo.dir, file);
  const event = {
    tool_name: 'Write',
    tool_input: { file_path, content },
    tool_response: { filePath: file_path, success: true },
  };
  return send(repo, { hook_event_name: 'PostToolUse', permission_mode: 'default', tool_use_id: 'toolu_01', ...event });
}

test('an edit that breaks a caller, a stop, the repair and a second stop', () => {
  const repo = createRepo(rubyHub(2));
  const [first, second] = ['app/services/user0.rb', 'app/services/user1.rb'];
  expect(edit(repo, HUB, hub(2))).toBe('');
  expect(edit(repo, HUB, RENAMED)).toEqual({
    hookSpecificOutput: {
      hookEventName: 'PostToolUse',
      additionalContext: [
        'kaskd: the uncommitted work breaks 2 new places.',
        'Hub.call is gone (renamed to .run?)',
        `  ${first}:3  Hub.call`,
        `  ${second}:3  Hub.call`,
      ].join('\n'),
    },
  });

  // What it has been told is not new, even on another line.
  expect(edit(repo, first, `# A comment\n${repo.read(first)}`)).toBe('');
  const slip = edit(repo, first, repo.read(first).replace('Hub.call', 'Hub.rnu')).hookSpecificOutput.additionalContext;
  expect(slip).toMatch(/^kaskd: .* 1 new place\.\n.*rnu.*\n {2}app\/services\/user0.rb:4 {2}Hub.rnu$/);

  expect(send(repo, STOP)).toEqual({
    decision: 'block',
    reason: expect.stringMatching(/breaks 2 places[^]*user1.rb:3 {2}Hub.call[^]*Mend them/),
  });
  expect(send(repo, { ...STOP, stop_hook_active: true })).toBe('');

  for (const file of [first, second]) expect(edit(repo, file, repo.read(file).replace(/Hub\.\w+/, 'Hub.run'))).toBe('');
  expect(send(repo, STOP)).toBe('');
});

test('Gemini CLI and Cursor get their own answers, with paths from their folder', () => {
  const repo = createRepo(rubyHub(1)).write({ [HUB]: RENAMED });
  const place = expect.stringContaining('  services/user0.rb:3');
  const app = join(repo.dir, 'app');
  const cursor = { session_id: undefined, cwd: undefined, conversation_id: 'c1', workspace_roots: [app] };
  const stop = { ...cursor, hook_event_name: 'stop', status: 'completed', loop_count: 0 };
  expect([
    send(repo, { hook_event_name: 'AfterTool', tool_name: 'replace', cwd: app }),
    send(repo, { hook_event_name: 'AfterAgent', stop_hook_active: false, cwd: app }, '--root', '.'),
    send(repo, { ...cursor, hook_event_name: 'postToolUse', tool_name: 'Write' }),
    send(repo, stop),
    send(repo, { ...stop, loop_count: 1 }),
    send(repo, { ...stop, status: 'aborted' }),
  ]).toEqual([
    { hookSpecificOutput: { hookEventName: 'AfterTool', additionalContext: place } },
    { decision: 'block', reason: place },
    { additional_context: place },
    { followup_message: place },
    '',
    '',
  ]);
});

test('a likely break, an unknown event and a folder without git hold no agent up', () => {
  const repo = createRepo(rubyHub(1));
  repo.write({
    'app/services/bill.rb': 'class Bill\n  def call(hub) = hub.cal_total\nend',
    [HUB]: hub().replace(/end\s*$/, 'def call_total = 1\nend'),
  });
  expect(repo.json(['check']).broken).toMatchObject([{ certainty: 'likely' }]);
  expect(
    [STOP, { hook_event_name: 'SessionStart' }, { ...STOP, cwd: temporaryFolder() }].map((event) => send(repo, event)),
  ).toEqual(['', '', '']);
});

test.each([
  ['no event', [], 'nonsense', {}],
  ['a wrong flag', ['--nonsense'], JSON.stringify(STOP), {}],
  ['a bad config', [], JSON.stringify(STOP), { '.kaskdrc.json': '{' }],
])('its own failure ends with 0, and says why on stderr: %s', (_, words, input, files) => {
  const repo = createRepo(rubyHub(1)).write({ [HUB]: RENAMED, ...files });
  expect(repo.kaskd(['agent-hook', ...words], { input })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^kaskd: /),
  });
});
