import * as v from 'valibot';
import { KaskdError } from '../runtime/errors.js';
import { didYouMean } from '../text/suggest.js';

type Schema = v.GenericSchema & { entries?: Record<string, Schema>; wrapped?: Schema; item?: Schema; value?: Schema };

const unwrap = (schema: Schema | undefined): Schema | undefined => (schema?.wrapped ? unwrap(schema.wrapped) : schema);

function keysAt(schema: Schema, path: unknown[]): string[] {
  const step = (outer: Schema | undefined, name: unknown) =>
    unwrap(outer?.entries?.[String(name)] ?? outer?.item ?? outer?.value);
  return Object.keys(path.reduce(step, schema)?.entries ?? {}).filter((name) => name !== '$schema');
}

function explain(issue: v.BaseIssue<unknown>, schema: Schema): string {
  const path = issue.path?.map(({ key }) => key) ?? [];
  const name = path.length > 0 ? `"${path.join('.')}"` : 'the top level';
  if (issue.expected === 'never') {
    const known = keysAt(schema, path.slice(0, -1));
    return `unknown key ${name}.${didYouMean(String(path.at(-1)), known) || ` Use one of: ${known.join(', ')}.`}`;
  }
  if (issue.input === undefined) return `${name} is missing.`;
  const choices = issue.type === 'picklist' ? (issue.expected?.match(/[\w-]+/g) ?? []) : [];
  return `${name} must be ${issue.message}, not ${JSON.stringify(issue.input)}.${didYouMean(String(issue.input), choices)}`;
}

/** Checks a file's content against a schema whose messages complete "… must be". The error names every fault. */
export function validate<S extends v.GenericSchema>(schema: S, value: unknown, file: string): v.InferOutput<S> {
  if (Array.isArray(value)) throw new KaskdError(`${file}: the top level must be an object, not a list.`);
  const result = v.safeParse(schema, value, { abortPipeEarly: true });
  if (result.success) return result.output;
  throw new KaskdError(result.issues.map((issue) => `${file}: ${explain(issue, schema)}`).join('\n'));
}
