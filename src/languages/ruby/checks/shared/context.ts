// What every Ruby check works with, and how a fault becomes a finding.
import { pathsOf, type Change } from '../../../../graph/change.js';
import { goneReason, type Certainty } from '../../../../graph/findings.js';
import type { Check, Finding } from '../../../check.js';
import type { Comparison } from '../../../language.js';
import type { RubySites, SourceFile } from '../../facts.js';
import { modelOf, type RubyModel } from '../../model/classes.js';
import type { Method } from '../../model/methods.js';
import { changedDeclarationsOf, renameOf, type ChangedDeclarations } from './declarations.js';

/** The program before and after the change. */
export interface Models {
  before: RubyModel;
  after: RubyModel;
}

export interface Context {
  comparison: Comparison;
  declarations: ChangedDeclarations;
  /** With the classes that tests define. */
  models: Models;
  /** The change to a file, by its old or its new path. */
  changeOf(file: string): Change | undefined;
}

/** A file, and the program as that file sees it. */
export interface Source extends SourceFile<RubySites>, Models {
  /** The snapshot that this version of the file belongs to. For `judge` that is always `after`. */
  model: RubyModel;
}

export type RubyCheck<Use extends { line: number } = { line: number }> = Check<Context, Source, Use>;

export const modelsOf = ({ before, after }: Comparison, seesTests: boolean): Models => ({
  before: modelOf(before, seesTests),
  after: modelOf(after, seesTests),
});

export function contextOf(comparison: Comparison): Context {
  const changes = new Map(
    comparison.changes.flatMap((change) => pathsOf(change).map((path) => [path, change] as const)),
  );
  return {
    comparison,
    declarations: changedDeclarationsOf(comparison.isAudit ? { ...comparison, changes: [] } : comparison),
    models: modelsOf(comparison, true),
    changeOf: (file) => changes.get(file),
  };
}

export interface Fault {
  /** What the name meant before the change. A file has its path as the label. */
  target: Method;
  /** Undefined when the target is gone. */
  reason?: string;
  certainty: Certainty;
  /** Other files whose change may be the cause. */
  files?: string[];
  /** The error that Ruby raises, if it is not a `NameError`. */
  raises?: 'ArgumentError';
}

interface Place {
  name: string;
  member: number;
}

/** Whether the method tests for the name first (`respond_to?(:rate)`, `defined?(Tax)`), or rescues the error. */
function isGuarded({ name, member }: Place, { facts }: Source, { raises }: Fault): boolean {
  const guards = raises ? [raises] : [...name.split('::'), 'NameError', 'NoMethodError'];
  return facts.guards.some(([at, guard]) => at === member && guards.includes(guard));
}

/** Undefined if there is no fault, if the code expects it, or if no changed file can be its cause. */
export function findingFor(
  fault: Fault | undefined,
  place: Place,
  source: Source,
  context: Context,
): Finding | undefined {
  const cause = fault && [fault.target.file, ...(fault.files ?? [])].map(context.changeOf).find(Boolean);
  if (!cause || isGuarded(place, source, fault)) return undefined;
  const { owner, label } = fault.target;
  const renamedTo = label === cause.from ? cause.file : renameOf(owner, label, context.declarations);
  return {
    symbol: owner ? owner + label : label.replace(/^(::|#)/, ''),
    reason: fault.reason ?? goneReason(renamedTo),
    certainty: fault.certainty,
    cause: cause.file,
  };
}

/** The reason for a name in new code that nothing defines. */
export const notDefined = (suggestion?: string): string => `is not defined${didYouMean(suggestion)}`;

export const didYouMean = (suggestion?: string): string => (suggestion ? ` (did you mean \`${suggestion}\`?)` : '');
