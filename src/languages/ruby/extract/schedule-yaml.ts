// Turns a YAML schedule into the Ruby calls that it stands for, each on the line that names it.
import { messageOf } from '../../../runtime/errors.js';
import { yaml } from '../../../runtime/on-demand.js';
import { lineBreaksIn, lineFinder } from '../../../text/lines.js';

/** A string of the document has its offset in front: `12 BillJob`. js-yaml keeps no positions in what it returns. */
const located = (value: unknown) => {
  const [, offset, text] = (typeof value === 'string' && /^\0(\d+) (.*)$/s.exec(value)) || [];
  return text === undefined ? undefined : { offset: Number(offset), text: text.trim() };
};

/** Rails runs a schedule through ERB first. An output tag becomes a word that names nothing, and other tags vanish. */
const withoutErb = (source: string) =>
  source.replace(/<%[^]*?%>/g, (tag, at: number) => {
    const isAlone = /(^|\n)[ \t]*$/.test(source.slice(Math.max(0, at - 80), at));
    return (tag[2] === '=' && (!isAlone || source[at + tag.length] === ':') ? '$erb' : '') + lineBreaksIn(tag);
  });

function documentsIn(text: string): unknown[] {
  const { loadAll, FAILSAFE_SCHEMA, Type } = yaml();
  const kinds = ['scalar', 'sequence', 'mapping'] as const;
  const anyTag = ['!', 'tag:'].flatMap((prefix) => kinds.map((kind) => new Type(prefix, { kind, multi: true })));
  const starts: number[] = [];
  const content = /(?:\s|#.*|[|>][-+\d]*(?=\s))*/y;
  return loadAll(text, undefined, {
    json: true,
    schema: FAILSAFE_SCHEMA.extend(anyTag),
    listener(event, state) {
      if (event === 'open') return void starts.push(state.position);
      content.lastIndex = starts.pop() ?? 0;
      content.test(text);
      if (typeof state.result === 'string' && !located(state.result))
        state.result = `\0${content.lastIndex} ${state.result}`;
    },
  });
}

const JOB_KEY = /^:?(class|klass|job|command)$/;
const CONSTANT = /^(::)?[A-Z]\w*(::\w+)*$/;
const CALL = /^(::)?[A-Z]\w*(::\w+)*\.(?!.*\$erb)/s;

/** `class: BillJob`, `command: "Bill.sweep"`, or a job's name as the key of an entry that names no other. */
function jobsIn(node: unknown, seen: Set<unknown>): { offset: number; text: string }[] {
  if (!node || typeof node !== 'object' || seen.size === seen.add(node).size) return [];
  return Object.entries(node).flatMap(([name, value]) => {
    const key = located(name);
    if (key && JOB_KEY.test(key.text)) return located(value) ?? [];
    if (key && /^:?(kw)?args$/.test(key.text)) return [];
    const isLabel = located(value) || Object.keys(value ?? {}).some((each) => JOB_KEY.test(located(each)?.text ?? ''));
    return [...(key && CONSTANT.test(key.text) && !isLabel ? [key] : []), ...jobsIn(value, seen)];
  });
}

export function readSchedule(source: string): { code: string; problem?: string } {
  const text = withoutErb(source.replace(/^\uFEFF/, ''));
  let documents: unknown[];
  try {
    documents = documentsIn(text);
  } catch (error) {
    return { code: '', problem: `not valid YAML: ${messageOf(error).split('\n')[0]}` };
  }
  const lineAt = lineFinder(text);
  const lines = text.split('\n').map((): string[] => []);
  for (const { offset, text: job } of jobsIn(documents, new Set())) {
    const code = CONSTANT.test(job) ? `${job}.perform_later(*nil)` : CALL.test(job) ? job : '';
    code.split('\n').forEach((part, at) => part && (lines[lineAt(offset) - 1 + at] ?? lines.at(-1))?.push(part));
  }
  return { code: lines.map((parts) => parts.join('; ')).join('\n') };
}
