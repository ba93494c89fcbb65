// The syntax errors that a change brings in.
import type { Change } from '../graph/change.js';
import type { BrokenReference } from '../graph/findings.js';
import { baseNameOf, extensionOf, foldersAbove, inFolder } from '../graph/paths.js';
import type { GraphNode } from '../graph/types.js';
import { languageFor } from './index.js';
import type { Comparison } from './language.js';

interface ParseError {
  node: GraphNode;
  line: number;
  /** The parser's message. Conflict markers have none. */
  message: string | undefined;
}

const PROBLEM = /^(?:syntax error|merge conflict markers) at line (\d+)(?:: (.*))?$/s;

function errorIn(node: GraphNode | undefined): ParseError | undefined {
  const [, line, message] = PROBLEM.exec(node?.problem ?? '') ?? [];
  return node && line ? { node, line: Number(line), message } : undefined;
}

const FIXTURE_FOLDER = /(^|\/)(_*(test[-_]?)?fixtures?_*|test[-_]?data|__snapshots__)\//;
const NAMED_AS_BROKEN = /(^|[/._-])(invalid|broken|malformed|unparse?able|(syntax|parse)[-_]?errors?)[/._-]/i;
const GENERATOR_FOLDER = /(^|\/)[_.]?([\w-]+[-_])?(templates?|generators?|blueprints?|scaffolds?|skeletons?)\//;
/** A tag of ERB, EJS, Jinja, Liquid or Handlebars. `style={{ top }}` in JSX is none. */
const TEMPLATE_TAG = /<%[=\s_-]|\{%[\s-]|(?<!=)\{\{[#/]?\s*[\w.]+[^{}:,\n]*\}\}/;

/** Input for a test, which may be broken on purpose. A test itself never is. */
const isFixture = ({ file, role }: GraphNode) =>
  FIXTURE_FOLDER.test(file) || (role === 'test' && NAMED_AS_BROKEN.test(file) && !/[._](spec|test)\.\w+$/.test(file));

/** Whether the file may be right although the parser rejects it. */
function mayBeValid({ node, line, message }: ParseError, { after, textsOf }: Comparison): boolean {
  if (isFixture(node)) return true;
  if (message === undefined) return false;
  const { file } = node;
  const [source = ''] = textsOf([node]);
  const lines = source.split('\n');
  const isTemplate = TEMPLATE_TAG.test(GENERATOR_FOLDER.test(file) ? source : (lines[line - 1] ?? ''));
  if (isTemplate && extensionOf(file) !== '.erb') return true;
  const nearest = (name: string) =>
    textsOf(foldersAbove(file).flatMap((folder) => after.node(inFolder(folder, name)) ?? [])).at(0);
  return languageFor(node)?.parser.mayBeValid({ file, lines, line, nearest }) ?? true;
}

export function syntaxErrorsIn(comparison: Comparison): BrokenReference[] {
  const { before, after, changes, isAudit } = comparison;

  function isNew({ message }: ParseError, { file, from }: Change): boolean {
    const old = isAudit ? undefined : errorIn(before.node(from ?? file));
    return !old || (message === undefined && old.message !== undefined);
  }

  /** Code that was there before is presumed to work, so the same complaint about it shows a gap in the parser. */
  const isSeenElsewhere = ({ node, message }: ParseError) =>
    message !== undefined &&
    before
      .problems()
      .flatMap((other) => errorIn(other) ?? [])
      .some(
        (other) =>
          other.message === message &&
          other.node.file !== node.file &&
          other.node.language === node.language &&
          (other.node.role !== 'test' || node.role === 'test') &&
          !mayBeValid(other, comparison),
      );

  return changes.flatMap((change): BrokenReference | [] => {
    const error = errorIn(after.node(change.file));
    if (!error || !isNew(error, change) || mayBeValid(error, comparison)) return [];
    const isDoubtful = isSeenElsewhere(error);
    if (isDoubtful && !isAudit) return [];
    return {
      file: change.file,
      line: error.line,
      symbol: baseNameOf(change.file),
      reason: error.message === undefined ? 'has merge conflict markers' : `has a syntax error: ${error.message}`,
      certainty: isDoubtful ? 'likely' : 'certain',
      cause: change.file,
      check: 'syntax',
    };
  });
}
