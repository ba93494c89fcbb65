import { APP_ROOT } from '../../facts.js';
import { argumentsOf, constantPath, literal } from '../syntax.js';
import type { Inspector } from './inspector.js';
import { pathIn } from './requires.js';

const READERS = /^(::)?(File|IO|YAML|Psych|CSV|JSON|Pathname)$/;

/** `Rails.root.join("lib/rates.yml")`, `YAML.load_file("config/a.yml")` and `config_for(:a)`. */
export const dataFiles: Inspector = {
  methods: [
    'join',
    'expand_path',
    'config_for',
    'read',
    'binread',
    'readlines',
    'open',
    'foreach',
    'new',
    'load_file',
    'safe_load_file',
    'unsafe_load_file',
  ],
  inspect(call, place, walk) {
    const [first] = argumentsOf(call);
    if (!first) return;
    const isBuilt = call.name === 'join' || call.name === 'expand_path';
    const given = isBuilt ? pathIn(call) : READERS.test(constantPath(call.receiver) ?? '') ? pathIn(first) : undefined;
    const path = call.name === 'config_for' ? `${APP_ROOT}/config/${literal(first)}.yml` : given;
    if (path !== undefined && /^[^*]*\.(?!rb$)\w+$/.test(path)) walk.refer(place, 'data', path, call);
  },
};

/** `Dir[Rails.root.join("lib/ext/*.rb")]`, whose files are then required or read. */
export const globs: Inspector = {
  methods: ['[]', 'glob'],
  inspect(call, place, walk) {
    const isOnDir = /^(::)?(Dir|Pathname)$/.test(constantPath(call.receiver) ?? '');
    const folder = isOnDir ? '' : call.name === 'glob' ? pathIn(call.receiver) : undefined;
    const pattern = folder === undefined ? undefined : pathIn(argumentsOf(call)[0]);
    if (pattern?.includes('*')) walk.refer(place, 'glob', folder ? `${folder}/${pattern}` : pattern, call);
  },
};
