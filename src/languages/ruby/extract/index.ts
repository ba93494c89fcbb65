import { DefNode } from '@ruby/prism/src/nodes.js';
import { lazy } from '../../../graph/collections.js';
import { lineFinder } from '../../../text/lines.js';
import { isSmallRun, keepingTrees } from '../../kept-trees.js';
import { TOP_LEVEL, type Parameters, type RubyEdit, type RubyFacts, type RubySites } from '../facts.js';
import type { RubyDialect } from '../files.js';
import { descriptionAbove, magicComments, localsCommentIn } from './comments.js';
import { visitBody } from './definitions.js';
import { editBetween } from './edits/index.js';
import { differOnlyInMarkup } from './edits/markup.js';
import { parametersOf } from './parameters.js';
import { inspectDrawnFile } from './inspectors/routes.js';
import { parseRuby } from './prism.js';
import { bodyPlace, createRecorder, withoutLines } from './recorder.js';
import { createSiteCollector } from './sites.js';
import { stimulusUsesIn } from './stimulus.js';
import { rubyOf } from './templates.js';
import { createWalk } from './walk.js';

/** Rails makes the comment the parameters of a method, and so does this. */
function strictLocalsIn(source: string): Parameters | undefined {
  const list = localsCommentIn(source);
  const { value, errors = [] } = list === undefined ? {} : parseRuby(`def template(${list}\n); end`);
  const [method] = value?.statements.body ?? [];
  return method instanceof DefNode && errors.length === 0 ? (parametersOf(method.parameters) ?? {}) : undefined;
}

function readFile(source: string, dialect: RubyDialect, isDetailed = false) {
  const { code, problem } = rubyOf(source, dialect);
  const { value: program, errors, dataLoc } = parseRuby(code);
  // Prism's offsets count bytes.
  const bytes = Buffer.from(code);
  const lineAt = lineFinder(bytes);
  const lines = lazy(() => code.split('\n'));
  const recorder = createRecorder(bytes, lineAt, isDetailed);
  const collector = createSiteCollector(isDetailed);
  const walk = createWalk(recorder, (node) => descriptionAbove(lines(), recorder.lineOf(node)), collector.observe);

  const top = bodyPlace(recorder, TOP_LEVEL, TOP_LEVEL, '');
  top.member.digest.add(magicComments(lines()).join());
  if (dataLoc) top.member.digest.add(bytes.toString('utf8', dataLoc.startOffset));
  // A template's text is its output.
  if (dialect !== 'ruby') top.member.digest.add(source);
  // A template with an unknown handler is treated as Ruby only if all of it parses.
  visitBody(dialect === 'template' && errors.length > 0 ? [] : program.statements.body, top, walk);
  if (dialect === 'ruby') inspectDrawnFile(program.statements.body, top, walk);

  const { calls, ...details } = collector.finish(lineAt);
  const facts: RubyFacts = { ...recorder.finish(), calls };
  const taken = dialect === 'ruby' ? undefined : strictLocalsIn(source);
  const locals = taken && [...(taken.requiredKeywords ?? []), ...(taken.optionalKeywords ?? [])];
  if (taken) facts.locals = taken;
  if (taken && !taken.keywordRest) facts.strictLocals = true;
  for (const name of locals ?? []) details.variables.push([0, name]);
  // Each line of Haml or Slim is parsed on its own, so a local from an earlier line reads as a call.
  const known = new Set(dialect === 'haml' || dialect === 'slim' ? details.variables.map(([, name]) => name) : locals);
  if (known.size > 0) details.sites = details.sites.filter(({ name, isVariable }) => !isVariable || !known.has(name));
  for (const { name, line, form } of stimulusUsesIn(source, dialect, program, lineAt))
    if (
      isDetailed ||
      !facts.references.some((each) => each.kind === 'stimulus' && each.name === name && each.form === form)
    )
      facts.references.push({ kind: 'stimulus', name, line, form, scope: TOP_LEVEL, member: 0 });
  // Other dialects are converted line by line or may not be Ruby, so a parse error there is not the file's fault.
  const [error] = dialect === 'ruby' || dialect === 'erb' ? errors : [];
  if (error) facts.problem = `syntax error at line ${lineAt(error.location.startOffset)}: ${error.message}`;
  if (problem) facts.problem = problem;
  return { facts, details, drafts: recorder.members, lineAt, isDetailed };
}

const trees = keepingTrees((source, dialect: RubyDialect, isDetailed?: boolean) =>
  readFile(source, dialect, isDetailed),
);

/** The files that a small run parses are the changed ones, and the checks will ask for their call sites next. */
export function extractRuby(source: string, dialect: RubyDialect): RubyFacts {
  const { facts, isDetailed } = trees.readAndKeep(source, dialect, isSmallRun());
  return isDetailed ? withoutLines(facts) : facts;
}

export function extractRubySites(source: string, dialect: RubyDialect): RubySites {
  const { facts, details, drafts, lineAt } = trees.keptFor(source, dialect) ?? readFile(source, dialect, true);
  const extents = drafts.flatMap(({ position, node }): RubySites['extents'] => {
    const { startOffset, length } = node?.location ?? { startOffset: 0, length: 0 };
    return node ? [[position, lineAt(startOffset), lineAt(startOffset + length - 1)]] : [];
  });
  return { ...facts, ...details, extents };
}

export function describeRubyEdit(before: string, after: string, dialect: RubyDialect): RubyEdit {
  if (dialect !== 'ruby')
    return {
      additions: differOnlyInMarkup(before, after, dialect) ? [[0, { kind: 'markup', words: [] }]] : [],
      macros: [],
    };
  const parsed = (source: string) => ({ source, ...trees.takeOrRead(source, 'ruby') });
  return editBetween(parsed(before), parsed(after));
}
