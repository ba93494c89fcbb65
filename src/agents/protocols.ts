// The hook events of Claude Code, Codex, Gemini CLI and Cursor, and how each is answered.
import { asObject, asStrings } from '../languages/settings.js';
import { attempt, KaskdError } from '../runtime/errors.js';

export interface AgentEvent {
  /** The agent has used a tool that may edit files, or is about to finish. */
  kind: 'edit' | 'stop';
  /** The folder that the agent works in. */
  folder: string | undefined;
  /** The same for all the events that share the agent's memory. */
  conversation: string;
  /** The JSON that hands a text to the agent. After a stop, it also makes the agent go on. */
  answer(text: string): object;
}

type Protocol = [kind: AgentEvent['kind'], answer: (text: string, event: string) => object];

const CONTEXT: Protocol = [
  'edit',
  (additionalContext, hookEventName) => ({ hookSpecificOutput: { hookEventName, additionalContext } }),
];
const BLOCK: Protocol = ['stop', (reason) => ({ decision: 'block', reason })];

const PROTOCOLS = new Map<unknown, Protocol>([
  // Claude Code and Codex.
  ['PostToolUse', CONTEXT],
  ['Stop', BLOCK],
  ['SubagentStop', BLOCK],
  // Gemini CLI.
  ['AfterTool', CONTEXT],
  ['AfterAgent', BLOCK],
  // Cursor.
  ['postToolUse', ['edit', (text) => ({ additional_context: text })]],
  ['stop', ['stop', (text) => ({ followup_message: text })]],
]);

const ONLY_READS = /^(read|grep|glob|ls$|list_|search|web)/i;

/** Undefined for an event that gets no answer. */
export function readEvent(json: string): AgentEvent | undefined {
  const event = asObject(attempt(() => JSON.parse(json) as unknown));
  const name = event.hook_event_name;
  if (typeof name !== 'string')
    throw new KaskdError('agent-hook reads a hook event on stdin: JSON with "hook_event_name". See docs/agents.md.');
  const [kind, answer] = PROTOCOLS.get(name) ?? [];
  // An agent that was sent back once may finish. So may one that was interrupted, or that only plans.
  const mayFinish =
    event.stop_hook_active ||
    event.loop_count ||
    event.permission_mode === 'plan' ||
    (event.status ?? 'completed') !== 'completed';
  if (!kind || !answer || (kind === 'stop' ? mayFinish : ONLY_READS.test(String(event.tool_name)))) return undefined;
  return {
    kind,
    folder: [...asStrings(event.cwd), ...asStrings(event.workspace_roots)].find(Boolean),
    conversation: JSON.stringify([event.session_id, event.conversation_id, event.agent_id]),
    answer: (text) => answer(text, name),
  };
}
