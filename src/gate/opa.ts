// Evaluates a Rego policy with the user's own `opa`.
import { spawnSync } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { codeOf, KaskdError } from '../runtime/errors.js';
import type { PolicyInput, Ruling } from './payload.js';
import { withScratchFile } from './scratch.js';

const TIMEOUT_MS = 60_000;

interface Output {
  errors?: { code: string; message: string; location?: { row: number } }[];
  result?: { expressions: { value: { allow?: unknown; deny_reason?: unknown } }[] }[];
}

function evaluate(path: string, input: string, flags: string[]): Output {
  // A path with a colon would be read as `prefix:path`, so OPA starts in the file's folder.
  // By default a built-in's error only makes its rule undefined, and a `deny` that is undefined lets the change pass.
  const args = [
    'eval',
    '--format=json',
    '--strict-builtin-errors',
    '--stdin-input',
    `--data=${basename(path)}`,
    ...flags,
    'data.cicd',
  ];
  const options = { cwd: dirname(path), input, encoding: 'utf8', timeout: TIMEOUT_MS, maxBuffer: 2 ** 28 } as const;
  const { error, stdout, stderr } = spawnSync('opa', args, options);
  if (codeOf(error) === 'ENOENT')
    throw new KaskdError('--policy needs opa, which was not found. Install Open Policy Agent, or add it to PATH.');
  if (error && codeOf(error) !== 'EPIPE') throw new KaskdError(`opa did not answer: ${error.message}`);
  try {
    return JSON.parse(stdout) as Output;
  } catch {
    throw new KaskdError(`opa failed: ${stderr.trim() || stdout.trim()}`);
  }
}

/** A policy that predates OPA 1.0 has no `if`, and is read in OPA's compatibility mode. */
function evaluateEitherSyntax(path: string, input: string): Output {
  const output = evaluate(path, input, []);
  const isOldSyntax = output.errors?.some(({ message }) => /keyword is required|deprecated built-in/.test(message));
  return isOldSyntax ? evaluate(path, input, ['--v0-compatible']) : output;
}

/** `deny_reason[text] if …` makes an object, and `deny_reason contains text` a set. */
function reasonsIn(value: unknown): string[] {
  const all =
    typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.keys(value) : [value ?? []].flat();
  return all.map((each) => (typeof each === 'string' ? each : JSON.stringify(each)));
}

export function opaRuling(input: PolicyInput, policy: { text: string; label: string }): Ruling {
  const { text, label } = policy;
  const { errors, result } = withScratchFile('policy.rego', text, (path) =>
    evaluateEitherSyntax(path, JSON.stringify(input)),
  );
  if (errors)
    throw new KaskdError(
      errors.map(({ message, location }) => `${label}${location ? `:${location.row}` : ''}: ${message}`).join('\n'),
    );
  const { allow, deny_reason } = result?.[0]?.expressions[0]?.value ?? {};
  if (typeof allow !== 'boolean') {
    const found = allow === undefined ? 'undefined' : `${JSON.stringify(allow)}, not true or false`;
    throw new KaskdError(
      `${label}: data.cicd.allow is ${found}. The policy needs "package cicd" and "default allow := false".`,
    );
  }
  const reasons = reasonsIn(deny_reason);
  if (allow)
    return { allow, reasons: [], notices: reasons.map((reason) => `The policy allows this, but notes: ${reason}`) };
  return { allow, reasons: reasons.length > 0 ? reasons : ['the policy does not allow this change'], notices: [] };
}
