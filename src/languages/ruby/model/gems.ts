// The gems of a project, and the top-level constants that their names suggest.
import { memoize, perObject } from '../../../graph/collections.js';
import { baseNameOf, folderOf, foldersAbove, inFolder } from '../../../graph/paths.js';
import type { Graph } from '../../../graph/types.js';
import type { SettingsFacts } from '../../settings.js';
import { fold } from '../names.js';
import { gemsInLockfile } from './gem-classes.js';

/** The text of a file that is in no language that kaskd parses. */
export const textOf = (graph: Graph, file: string): string =>
  (graph.node(file) && (graph.facts(file) as SettingsFacts | undefined)?.text) || '';

export const isLockfile = (file: string): boolean => baseNameOf(file) === 'Gemfile.lock';

const DEPENDENCY = /(?<=^[^#\n]*\b(?:gem|add_\w*dependency)[ (]+["'])[\w-]+/gm;

export interface Gems {
  names: string[];
  /** Whether they come from a lockfile. A Gemfile or a gemspec leaves out the gems that its gems depend on. */
  isComplete: boolean;
  /** The folded names of the gems that the repository itself builds. */
  own: string[];
}

const gemsByFolder = perObject((graph: Graph) => {
  const manifests = graph.files().filter((file) => /(^|\/)Gemfile(\.lock)?$|\.gemspec$/.test(file));
  const namesIn = memoize((file: string) =>
    isLockfile(file) ? gemsInLockfile(textOf(graph, file)) : (textOf(graph, file).match(DEPENDENCY) ?? []),
  );
  const own = manifests.flatMap((file) =>
    file.endsWith('.gemspec') ? fold(baseNameOf(file).slice(0, -'.gemspec'.length)) : [],
  );
  return memoize((folder: string): Gems => {
    const above = foldersAbove(`${folder}/_`);
    const lockfiles = manifests.filter((file) => isLockfile(file) && above.includes(folderOf(file)));
    const names = (
      lockfiles.length > 0 ? manifests.filter((file) => above.includes(folderOf(file))) : manifests
    ).flatMap(namesIn);
    return { names: [...new Set(names)], isComplete: lockfiles.length > 0, own };
  });
});

/** The gems that a file can use: those that are listed above it. With no lockfile there, those of every Gemfile and gemspec. */
export const gemsAround = (file: string, graph: Graph): Gems => gemsByFolder(graph)(folderOf(file));

/** Without the `ruby` of `ruby-vips` or the `rb` of `redis-rb`. */
export const wordsOfGem = (gem: string): string[] => gem.replace(/^ruby[-_]|[-_](ruby|rb)$/g, '').split(/[-_]/);

/** By RubyGems' convention, `aws-sdk-s3` defines `Aws` and `factory_bot` defines `FactoryBot`. */
export function isNamespaceOfGem(constant: string, gem: string): boolean {
  const words = wordsOfGem(gem);
  return (
    fold(gem) === fold(constant) || words.some((_, at) => fold(words.slice(0, at + 1).join('')) === fold(constant))
  );
}

/** A loose test, for gems that ignore the convention: `rubyzip` defines `Zip`, and `redis` once had `RedisError`. */
export function resemblesGem(constant: string, gem: string): boolean {
  const [name, whole, first] = [fold(constant), fold(gem), fold(gem.replace(/^ruby[-_]|-.*/g, ''))];
  return whole.includes(name) || (first.length > 3 && name.startsWith(first));
}

/** Rails, database drivers, servers and asset tools. They add no methods to an app's classes, and few tasks. */
const PLAIN_GEM =
  /^(rails|railties|action(cable|mailbox|mailer|pack|text|view)|active(job|model|record|storage|support)|pg|mysql2|trilogy|sqlite3|redis|puma|bootsnap|tzinfo-data|propshaft|sprockets-rails|(importmap|stimulus|jsbundling|cssbundling)-rails|debug|brakeman|rubocop.*)$/;

/** Whether the lockfile shows that no gem can supply a name which Rails and the project lack. */
export function hasOnlyPlainGems(file: string, graph: Graph): boolean {
  const lockfile = foldersAbove(file)
    .map((folder) => textOf(graph, inFolder(folder, 'Gemfile.lock')))
    .find(Boolean);
  const direct = lockfile?.split(/\r?\n(?=\S)/).find((section) => section.startsWith('DEPENDENCIES'));
  return direct?.match(/(?<=^ {2})[\w-]+/gm)?.every((gem) => PLAIN_GEM.test(gem)) ?? false;
}
