// The library. Everything here is public, and stays as it is in later releases.
export { KaskdError } from './runtime/errors.js';
export { affectedTests, check, type CheckOptions } from './library/check.js';
export type { Options } from './library/options.js';
export { analyze, blastRadius, relatedTests, renderTree } from './library/services.js';
export type { Analysis, BlastRadius, RadiusOptions, RelatedTest, Service } from './library/services.js';
export type { AppWide, BrokenReference, EntryPoint } from './graph/findings.js';
export type { BlastEntry } from './impact/documents.js';
export type { Owner } from './impact/owners.js';
export type { Action, Scope, Severity } from './impact/severity.js';
export type { AffectedTest, TestSelection } from './impact/tests.js';
export type { AffectedFile, ChangedFile, Verdict } from './impact/verdict.js';
