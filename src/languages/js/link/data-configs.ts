// The settings in configs that are JSON or YAML, in the form that those of a JS config have.
import type { Facts } from '../../../graph/types.js';
import { attempt } from '../../../runtime/errors.js';
import { yaml } from '../../../runtime/on-demand.js';
import { asObject, asStrings, parseSettings, type Json, type SettingsFacts } from '../../settings.js';
import { HERE, type Setting } from '../conventions.js';
import { configDeclarations } from './configs.js';

const pick = (json: unknown, ...options: string[]): Setting[] =>
  Object.entries(asObject(json)).filter(([option]) => options.includes(option));

function jest(json: unknown): Setting[] {
  const paths = pick(json, 'moduleNameMapper', 'modulePaths', 'moduleDirectories');
  return paths.length > 0 ? [...paths, ...pick(json, 'rootDir')] : [];
}

/** `"plugins": [["module-resolver", { "alias": … }]]`. */
const babel = (json: unknown): Setting[] =>
  [asObject(json).plugins].flat().flatMap((plugin) => (Array.isArray(plugin) ? pick(plugin[1], 'alias', 'root') : []));

/** `alias` is Parcel's, and the two with an underscore are module-alias's. */
const manifest = (json: Json): Setting[] => [
  ...jest(json.jest),
  ...babel(json.babel),
  ...pick(json, 'alias', '_moduleAliases', '_moduleDirectories'),
];

const importMap = ({ imports, importMap: path }: Json): Setting[] => [
  ...(imports ? [['alias', imports] satisfies Setting] : []),
  ...(path ? [['importMap', path] satisfies Setting] : []),
];

function viteRuby({ all }: Json): Setting[] {
  const [sources = 'app/frontend'] = asStrings(asObject(all).sourceCodeDir);
  return [['alias', { '~': sources, '@': sources }]];
}

function shakapacker(json: Json): Setting[] {
  const { source_path: sources, additional_paths: more } = asObject(json.default ?? json.development);
  return [['modules', [sources, more].flatMap(asStrings)]];
}

const READERS: [RegExp, (json: Json) => Setting[]][] = [
  [/(^|\/)package\.json$/, manifest],
  [/(^|\/)(deno\.jsonc?|import[-_]?map\.json)$/, importMap],
  [/(^|\/)jest[.-][^/]*json$/, jest],
  [/(^|\/)(\.babelrc(\.json)?|babel\.config\.json)$/, babel],
  [/(^|\/)config\/vite\.json$/, viteRuby],
  [/(^|\/)config\/(shaka|web)packer\.yml$/, shakapacker],
];
const ANY_READER = new RegExp(READERS.map(([name]) => name.source).join('|'));

export const isDataConfig = (file: string): boolean => ANY_READER.test(file) && !file.includes('node_modules/');

/** A member of a Deno workspace is imported by its name, from anywhere. */
function denoPackage({ name, exports }: Json): Setting[] {
  if (typeof name !== 'string') return [];
  const entries = Object.entries(typeof exports === 'string' ? { '.': exports } : asObject(exports));
  return entries.map(([path, target]) => ['alias', { [`${name}${path.slice(1)}$`]: `${HERE}/${String(target)}` }]);
}

export function dataConfigDeclarations(file: string, read: () => Facts | undefined): [string, unknown[]][] {
  const settingsIn = isDataConfig(file) && READERS.find(([name]) => name.test(file))?.[1];
  if (!settingsIn) return [];
  const json = asObject(
    file.endsWith('.yml') ? attempt(() => yaml().load((read() as SettingsFacts).text!)) : parseSettings(read()),
  );
  const settings = settingsIn(json);
  const isMember = /\/deno\.jsonc?$/.test(file);
  return [...configDeclarations(file, settings), ...(isMember ? configDeclarations(file, denoPackage(json), '') : [])];
}
