// Merges the settings: flags override environment variables, which override the config file.
import { KaskdError } from '../runtime/errors.js';
import type { Thresholds } from '../impact/severity.js';
import { configSchema } from './schema.js';
import type { Config, ConfigFile } from './types.js';
import { validate } from './validate.js';

const DEFAULTS: Config = {
  thresholds: { medium: 5, high: 20, critical: 50 },
  preCommit: { warnAt: 'high', blockAt: 'critical', broken: 'warn' },
  prePush: { warnAt: 'high', blockAt: 'critical', broken: 'warn', tests: 'print' },
  checks: {},
  maxDepth: { ruby: 8, js: 3 },
  fileDepth: 1,
  granularity: 'symbol',
  serviceGlobs: ['**/app/services/**/*.rb'],
  uncountedGlobs: [],
  ignore: [],
  aliases: {},
  extensions: [],
  runAllTestsOn: [],
  testCommands: {},
  onError: 'allow',
};

/** Settings from one source. `origin` names that source in errors. */
export interface Layer {
  origin: string;
  settings: ConfigFile;
}

export const layerOf = (content: unknown, origin: string): Layer => ({
  origin,
  settings: validate(configSchema(), content ?? {}, origin),
});

export function positiveNumber(text: string, origin: string): number {
  if (!/^\s*0*[1-9]\d*\s*$/.test(text))
    throw new KaskdError(`${origin} must be a whole number of 1 or more, not "${text}".`);
  return Number(text);
}

/** A threshold from a variable or a flag. */
export function thresholdLayer(level: keyof Thresholds, text: string | undefined, origin: string): Layer[] {
  return text ? [{ origin, settings: { thresholds: { [level]: positiveNumber(text, origin) } } }] : [];
}

export function environmentLayers(env: NodeJS.ProcessEnv): Layer[] {
  const from = (level: keyof Thresholds, ...names: string[]) => {
    const name = names.find((each) => env[each]);
    return name ? thresholdLayer(level, env[name], name) : [];
  };
  return [...from('high', 'KASKD_WARN', 'CC_BLAST_WARN'), ...from('critical', 'KASKD_BLOCK', 'CC_BLAST_BLOCK')];
}

const PAIRS = [
  ['high', 'critical'],
  ['medium', 'high'],
  ['medium', 'critical'],
] as const;

/**
 * Two thresholds in the wrong order are an error if they have the same precedence, or if the file sets one above a
 * default. Otherwise the one with lower precedence is adjusted, so that `KASKD_BLOCK=10` alone blocks at 10. A rank is
 * a level of precedence: the file is 0, and a default is -1.
 */
function orderedThresholds(ranks: Layer[][]): Thresholds {
  const setting = (level: keyof Thresholds) => {
    const sets = (layer: Layer) => layer.settings.thresholds?.[level] !== undefined;
    const rank = ranks.findLastIndex((layers) => layers.some(sets));
    const layer = ranks[rank]?.findLast(sets);
    return { rank, origin: layer?.origin, value: layer?.settings.thresholds?.[level] ?? DEFAULTS.thresholds[level] };
  };
  const set = { medium: setting('medium'), high: setting('high'), critical: setting('critical') };
  for (const [lower, upper] of [...PAIRS, ...PAIRS]) {
    const [low, high] = [set[lower], set[upper]];
    if (low.value <= high.value) continue;
    if (low.rank === high.rank || (low.rank === 0 && high.rank === -1)) {
      const origins = [...new Set([low.origin, high.origin ?? low.origin])].join(' and ');
      const fault = `"thresholds.${lower}" (${low.value}) is above "thresholds.${upper}" (${high.value}${high.origin ? '' : ', the default'})`;
      throw new KaskdError(`${origins}: ${fault}. Keep them in order: medium <= high <= critical.`);
    }
    set[lower] = set[upper] = low.rank > high.rank ? low : high;
  }
  return { medium: set.medium.value, high: set.high.value, critical: set.critical.value };
}

const defined = <T extends object>(object: T | undefined) =>
  Object.fromEntries(Object.entries(object ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;

/** `ranks` goes from the lowest precedence to the highest. */
export function resolveConfig(ranks: Layer[][]): Config {
  const merged = ranks.flat().reduce(
    (config, { settings }): Config =>
      ({
        ...config,
        ...defined(settings),
        preCommit: { ...config.preCommit, ...defined(settings.preCommit) },
        prePush: { ...config.prePush, ...defined(settings.prePush) },
        checks: { ...config.checks, ...defined(settings.checks) },
        fileDepth: settings.maxDepth?.ruby === undefined ? config.fileDepth : settings.maxDepth.ruby,
        maxDepth: { ...config.maxDepth, ...defined(settings.maxDepth) },
      }) as Config,
    DEFAULTS,
  );
  const extensions = merged.extensions.map((extension) => extension.replace(/^\.?/, '.'));
  return { ...merged, extensions, thresholds: orderedThresholds(ranks) };
}
