import * as v from 'valibot';
import { KaskdError } from '../runtime/errors.js';
import { didYouMean } from '../text/suggest.js';
import { requireBounded } from './formats.js';

type Schema = v.GenericSchema & {
  entries?: Record<string, Schema>;
  wrapped?: Schema;
  item?: Schema;
  value?: Schema;
  rest?: Schema;
  options?: unknown[];
  pipe?: Schema[];
};

/** Strips `optional`, `nullable` and `pipe` to get the schema of the value itself. */
function unwrap(schema: Schema | undefined): Schema | undefined {
  const inner = schema?.wrapped ?? schema?.pipe?.findLast(({ kind }) => kind === 'schema');
  return inner ? unwrap(inner) : schema;
}

const partOf = (outer: Schema | undefined, name: unknown) =>
  outer?.entries?.[String(name)] ?? outer?.item ?? outer?.value ?? outer?.rest;

function keysAt(schema: Schema, path: unknown[]): string[] {
  const inner = path.reduce((outer: Schema | undefined, name) => unwrap(partOf(outer, name)), schema);
  return Object.keys(inner?.entries ?? {}).filter((name) => name !== '$schema');
}

/** Accepts common variations: `"20"` for a number, `"High"` for `"high"`, and an empty YAML key for an unset one. */
function normalize(given: Schema | undefined, value: unknown): unknown {
  const schema = unwrap(given);
  if (!schema) return value;
  if (value === null) return given?.type === 'optional' && given.wrapped?.type !== 'nullable' ? undefined : value;
  if (typeof value === 'string') {
    if (schema.type === 'number') return /^\s*\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value;
    return schema.options?.find((option) => option === value.trim().toLowerCase()) ?? value;
  }
  if (Array.isArray(value)) return value.map((each) => normalize(schema.item, each));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, normalize(partOf(schema, name), each)]));
}

const quoted = (value: unknown) => (typeof value === 'bigint' ? String(value) : JSON.stringify(value)?.slice(0, 200));

function explain(issue: v.BaseIssue<unknown>, schema: Schema): string {
  const path = issue.path?.map(({ key }) => key) ?? [];
  const name = path.length > 0 ? `"${path.join('.')}"` : 'the top level';
  if (issue.expected === 'never') {
    const known = keysAt(schema, path.slice(0, -1));
    return `unknown key ${name}.${didYouMean(String(path.at(-1)), known) || ` Use one of: ${known.join(', ')}.`}`;
  }
  if (issue.input === undefined) return `${name} is missing.`;
  const choices = issue.type === 'picklist' ? (issue.expected?.match(/[\w-]+/g) ?? []) : [];
  return `${name} must be ${issue.message}, not ${quoted(issue.input)}.${didYouMean(String(issue.input), choices)}`;
}

/** Checks a file's content against a schema whose messages complete "… must be". The error names every fault. */
export function validate<S extends v.GenericSchema>(schema: S, value: unknown, file: string): v.InferOutput<S> {
  if (Array.isArray(value)) throw new KaskdError(`${file}: the top level must be an object, not a list.`);
  requireBounded(value, file);
  const result = v.safeParse(schema, normalize(schema, value), { abortPipeEarly: true });
  if (result.success) return result.output;
  throw new KaskdError(result.issues.map((issue) => `${file}: ${explain(issue, schema)}`).join('\n'));
}
