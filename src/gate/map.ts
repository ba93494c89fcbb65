// The service map. Teams have maps already, so keys that kaskd does not know are left alone.
import * as v from 'valibot';
import { parseEither } from '../config/formats.js';
import { validate } from '../config/validate.js';
import { KaskdError } from '../runtime/errors.js';
import { didYouMean } from '../text/suggest.js';

const isDate = (text: string) => /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;

/** Each message completes the sentence "… must be". */
function mapSchema() {
  const AMOUNT = 'a number of 0 or more';
  const DATE = 'a date such as 2030-01-31';
  const amount = v.pipe(v.number(AMOUNT), v.finite(AMOUNT), v.minValue(0, AMOUNT));
  const name = v.pipe(v.string('a string'), v.trim(), v.nonEmpty('a string that is not empty'));
  const names = v.array(name, 'a list of names');
  const record = <S extends v.GenericSchema>(value: S) =>
    v.pipe(
      v.unknown(),
      v.check((input) => !Array.isArray(input), 'an object'),
      v.record(name, value, 'an object'),
    );
  const rule = v.looseObject(
    {
      // Git's paths have no leading `./` or `/`, so such a prefix would match nothing.
      prefix: v.pipe(
        v.string('a string'),
        v.transform((text) =>
          text
            .trim()
            .replaceAll('\\', '/')
            .replace(/^\.?\//, ''),
        ),
      ),
      service: name,
      tier: v.nullish(v.union([v.string(), v.number()], 'a string or a number'), null),
      weight: amount,
    },
    'an object',
  );
  const exception = v.strictObject(
    { services: names, envs: v.optional(names), reason: name, expires: v.pipe(v.string(DATE), v.check(isDate, DATE)) },
    'an object',
  );
  return v.looseObject(
    {
      path_rules: v.array(rule, 'a list of rules'),
      dependency_edges: v.optional(record(names), {}),
      thresholds: record(amount),
      gated_envs: v.optional(names, ['prod']),
      require_review: v.optional(names, ['shared-infra']),
      review_hazards: v.optional(v.boolean('true or false'), false),
      strategy_thresholds: v.optional(record(record(amount)), {}),
      exceptions: v.optional(v.array(exception, 'a list'), []),
    },
    'an object',
  );
}

export type ServiceMap = v.InferOutput<ReturnType<typeof mapSchema>>;
export type PathRule = ServiceMap['path_rules'][number];

export const parseMap = (text: string, file: string): ServiceMap =>
  validate(mapSchema(), parseEither(text, file) ?? {}, file);

/** Warnings about settings that are valid but probably mistakes. */
export function mapWarnings(map: ServiceMap): string[] {
  const known = Object.keys(mapSchema().entries);
  const typos = Object.keys(map).filter((key) => !known.includes(key) && didYouMean(key, known));
  const isGated = map.gated_envs.length === 0 || map.gated_envs.some((env) => Object.hasOwn(map.thresholds, env));
  return [
    ...typos.map((key) => `The map's key "${key}" is not used.${didYouMean(key, known)}`),
    ...(isGated
      ? []
      : [`No environment is gated: "thresholds" has none of ${map.gated_envs.join(', ')}. Set "gated_envs".`]),
  ];
}

function entryOf<T>(table: Record<string, T>, key: string, what: string): T {
  const entry = Object.hasOwn(table, key) ? table[key] : undefined;
  if (entry !== undefined) return entry;
  const known = Object.keys(table);
  throw new KaskdError(
    `Unknown ${what} "${key}".${didYouMean(key, known)} The map ${known.length > 0 ? `has: ${known.join(', ')}` : 'defines none'}.`,
  );
}

/** The thresholds that apply. A strategy's override the general ones. Throws if the environment has none. */
export function thresholdsFor(map: ServiceMap, env: string, strategy: string | undefined): Record<string, number> {
  const own = strategy === undefined ? {} : entryOf(map.strategy_thresholds, strategy, 'strategy');
  const thresholds = { ...map.thresholds, ...own };
  entryOf(thresholds, env, 'environment');
  return thresholds;
}
