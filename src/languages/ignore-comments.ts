// `kaskd:ignore CHECK reason`, in a comment on a finding's line or on the one above it.
import { isCheckId, type BrokenReference, type BrokenLine, type Dismissed, ALL_IDS } from '../graph/findings.js';
import { didYouMean } from '../text/suggest.js';

const DIRECTIVE = /\bkaskd:ignore\b/;
/** `<%#` in ERB, `<!--` in HTML and `{/*` in JSX. Text stands around them, in which a quote starts no string. */
const MARKUP_COMMENT = /<%[-=]?\s*#|<!--|\{\s*\/\*/;
/** `#`, `//` and `/*`; and at the start of a line, `*` inside a block comment and `/` in Haml and Slim. */
const CODE_COMMENT = /#(?!\{)|\/[/*]|^\s*[*/]/;
const COMMENT_END = /\s*(-?%>|-->|\*\/).*/s;
/** A string, or one that is still open at the end of the text. Those after the start of a comment do not matter. */
const STRING = /"(\\.|[^"\\])*"?|(?<!\w)'(\\.|[^'\\])*'?|`(\\.|[^`\\])*`?/g;

interface IgnoreComment {
  /** Several are joined by commas. */
  checks: string[];
  reason: string;
}

function commentOn(text = ''): IgnoreComment | undefined {
  const match = DIRECTIVE.exec(text);
  if (!match) return undefined;
  const lead = text.slice(0, match.index);
  if (!MARKUP_COMMENT.test(lead) && !CODE_COMMENT.test(lead.replace(STRING, ''))) return undefined;
  const words = text.slice(match.index + match[0].length).replace(COMMENT_END, '');
  const [, checks = '', reason = ''] = /^\s*((?:[\w-]+,\s*)*[\w-]*)[\s:–—]*(?:-+(?:\s+|$))?(.*)/s.exec(words) ?? [];
  return { checks: checks.split(/,\s*/).filter(Boolean), reason: reason.trim() };
}

/** Why a comment does not set aside a finding of this check. Undefined if it does. */
function faultOf({ checks, reason }: IgnoreComment, check: string): string | undefined {
  const [first] = checks;
  if (checks.includes(check)) return reason ? undefined : 'gives no reason.';
  if (first === undefined) return 'names no check.';
  return isCheckId(first) ? `names another check, "${first}".` : `names no known check.${didYouMean(first, ALL_IDS)}`;
}

/** The reason, if a line has a comment that sets this check aside. */
export function reasonToIgnore(line: string, check: string): string | undefined {
  const comment = commentOn(line);
  return comment && faultOf(comment, check) === undefined ? comment.reason : undefined;
}

const MAX_SOURCE = 200;

/** A line as a finding shows it. */
export function sourceLine(text = ''): string {
  const characters = Array.from(text.trim().slice(0, 2 * MAX_SOURCE + 1));
  return characters.slice(0, MAX_SOURCE).join('') + (characters.length > MAX_SOURCE ? '…' : '');
}

export interface Findings {
  broken: BrokenLine[];
  dismissed: Dismissed[];
  /** About the comments that were meant to set a finding aside, and do not. */
  notes: string[];
}

/** Gives each finding of one file its source line, and sets aside those that a comment names. */
export function readComments(found: BrokenReference[], source: string): Findings {
  const lines = source.split('\n');
  const linesWithFindings = new Set(found.map(({ line }) => line));
  const findings: Findings = { broken: [], dismissed: [], notes: [] };
  for (const { blob: _, ...finding } of found) {
    const { file, line, check } = finding;
    // A comment beside a finding is about that finding, and not about the next line's too.
    const comments = (linesWithFindings.has(line - 1) ? [line] : [line, line - 1]).flatMap((at) => {
      const comment = commentOn(lines[at - 1]);
      return comment ? { ...comment, at, fault: faultOf(comment, check) } : [];
    });
    const valid = comments.find(({ fault }) => fault === undefined);
    if (valid) {
      findings.dismissed.push({ file, line, check, reason: valid.reason });
      continue;
    }
    findings.broken.push({ ...finding, source: sourceLine(lines[line - 1]) });
    for (const { at, fault } of comments)
      findings.notes.push(`${file}:${at}: kaskd:ignore ${fault} Write "kaskd:ignore ${check} REASON".`);
  }
  return findings;
}
