// Classes that Ruby or a gem defines. A file that reopens one is not what the class's users depend on.
import { baseNameOf, foldersAbove, inFolder } from '../../../graph/paths.js';
import type { LinkedFields, Snapshot } from '../../../graph/snapshot.js';
import { fold } from '../names.js';

const CORE = `ArgumentError Array BasicObject BigDecimal Binding Class Comparable Complex Date DateTime Dir Encoding
  Enumerable Enumerator Exception FalseClass File Float Hash IO Integer Kernel Marshal MatchData Math Method Module
  NilClass Numeric Object Proc Process Random Range Rational Regexp RuntimeError Set StandardError String Struct Symbol
  Thread Time TrueClass`;

const LIBRARIES = `AbstractController ActionCable ActionController ActionDispatch ActionMailbox ActionMailer ActionText
  ActionView ActiveJob ActiveModel ActiveRecord ActiveStorage ActiveSupport Arel Base64 CGI CSV Digest ERB FileUtils IPAddr
  JSON Logger Mime Minitest Net OpenSSL OpenStruct Pathname Rack Rails Rake RSpec SecureRandom StringIO Tempfile Timeout
  URI YAML`;

const isIn = (list: string) => {
  const names = new Set(list.split(/\s+/));
  return (name: string) => names.has(name);
};
const isCore = isIn(CORE);
const isLibrary = isIn(LIBRARIES);

/** The gems that a lockfile takes from a gem server or from git. */
export function gemsInLockfile(text: string): string[] {
  const sections = text.split(/\r?\n(?=\S)/).filter((section) => /^(GEM|GIT)\r?\n/.test(section));
  return sections.join('\n').match(/(?<=^ {4})[\w-]+/gm) ?? [];
}

/** The folded names of the gems that a lockfile takes from a gem server. */
export function linkedFieldsOfLockfile(file: string, read: () => string | undefined): LinkedFields | undefined {
  const text = baseNameOf(file) === 'Gemfile.lock' ? read() : undefined;
  return text === undefined ? undefined : { text: '', names: new Set(gemsInLockfile(text).map(fold)) };
}

/** Whether the first segment of a constant's path is Ruby's, or is named after a gem in the lockfile of a file's project. */
export function isOfGem(path: string, file: string, snapshot: Snapshot): boolean {
  const [name = ''] = path.replace(/^::/, '').split('::', 1);
  const isLocked = (folder: string) => snapshot.lists(inFolder(folder, 'Gemfile.lock'), fold(name));
  return isCore(name) || isLibrary(name) || foldersAbove(file).some(isLocked);
}

const PATCH_FOLDER = /(^|\/)(initializers|\w*(_ext|patch|patches|extensions?)|ext)\//;

/** `isHome`: the file is where an autoloader would look for the constant. */
export function reopensForeignClass(name: string, file: string, isHome: boolean, snapshot: Snapshot): boolean {
  if (isCore(name)) return true;
  if (isHome && !PATCH_FOLDER.test(file)) return false;
  const [root = ''] = name.split('::', 1);
  if (isHome && root !== name) return false;
  return isOfGem(root, file, snapshot);
}
