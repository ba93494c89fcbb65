// What a call of `t` means: its full key, and the text that the default locale has for it.
import { underscore } from 'inflection';
import { folderOf, inFolder } from '../../../graph/paths.js';
import { found, missing, UNKNOWN, type Resolution } from '../../resolution.js';
import { asObject } from '../../settings.js';
import { memberAt, WILDCARD, type SourceFile, type Translation } from '../facts.js';
import { isTemplate, isViewHelper, viewFolderOf, viewNameOf } from '../files.js';
import { fold } from '../names.js';
import type { RubyModel } from './classes.js';
import { classAt, resolveClass, scopeAt } from './constants.js';
import { gemsAround, wordsOfGem } from './gems.js';
import { entryOf, localesOf } from './locales.js';
import { callsOnSelf } from './members.js';
import { methodsNamed } from './methods.js';

/** The keys that Rails has, and those of common gems that are not named after their gem. */
const SUPPLIED =
  /^(date|time|datetime|number|support|i18n|flash\.actions|views\.pagination|errors\.(format|messages|template)|helpers\.(select|submit|page_entries_info)|(activerecord|activemodel)\.errors\.(messages|template))(\.|$)/;

/** A text, or a subtree such as the plural forms of one. */
export interface Text {
  file: string;
  value: unknown;
}

/** The keys that a call tries, in order. WILDCARD stands for one segment. */
interface Keys {
  keys: string[];
  /** The scope was inferred from a method of the project. */
  isGuess?: true;
}

/** `t(".title")` is relative to the template, or to the controller or mailer and its action. */
function lazyKeys(use: Translation, source: SourceFile, model: RubyModel): string[] | undefined {
  const { file, facts } = source;
  if (/(^|\/)app\/views\//.test(file) && !file.endsWith('.rb')) {
    const own = viewNameOf(file) ?? '';
    // In a block that is given to `render`, the key is relative to that partial.
    const partials = facts.references
      .filter(({ render }) => render)
      .map(({ name }) => (name.includes('/') ? name : inFolder(folderOf(own), name)));
    return [own, ...partials].map((view) => view.replace(/\/_?/g, '.') + use.key);
  }
  const member = memberAt(facts, use);
  const name = viewFolderOf(file) && classAt(source, member.owner, model.snapshot);
  const owner = name ? model.classNamed(name) : undefined;
  if (!owner || owner.isModule || owner.descendants().length > 0) return undefined;
  if (owner.parts().some(({ members }) => members.some((each) => /^(controller_path|mailer_name)$/.test(each.name))))
    return undefined;
  const path = underscore(owner.name.replace(/Controller$/, '')).replaceAll('/', '.');
  const isAction =
    member.kind === 'method' &&
    !member.private &&
    !member.protected &&
    !member.macro &&
    !facts.members.some(
      (each) => each !== member && each.kind === 'method' && !each.macro && callsOnSelf(each, member.name),
    );
  return [`${path}.${isAction ? member.name : WILDCARD}${use.key}`, path + use.key];
}

/** `Shop.t(:title)`, where that method puts `:shop` in front of the key. */
function keysThroughWrapper(use: Translation, source: SourceFile, model: RubyModel): Keys | undefined {
  const owner = resolveClass(use.receiver, scopeAt(source, use.scope), model.snapshot);
  const methods = ['t', 'translate']
    .flatMap((name) => methodsNamed(name, model))
    .filter((each) => each.owner === owner);
  const symbols = new Set(methods.flatMap(({ member }) => member.namesOnOthers));
  const scope = owner && underscore(owner).replaceAll('/', '.');
  return scope && symbols.has(scope) ? { keys: [`${scope}.${use.key}`], isGuess: true } : undefined;
}

/** Undefined where the keys cannot be told. */
export function keysOf(use: Translation, source: SourceFile, model: RubyModel): Keys | undefined {
  const { file, facts } = source;
  const member = memberAt(facts, use);
  if ([...member.namesOnSelf, ...member.namesOnOthers].includes('with_options')) return undefined;
  if (use.receiver === 'I18n') return use.key.startsWith('.') ? undefined : { keys: [use.key] };
  if (use.receiver !== 'self') return use.key.startsWith('.') ? undefined : keysThroughWrapper(use, source, model);

  // The project's own `t` may do anything with the key.
  const own = isTemplate(file) ? undefined : classAt(source, member.owner, model.snapshot);
  const isOwn = ({ owner, file: home }: { owner: string; file: string }) =>
    own === undefined || isViewHelper(file) ? isViewHelper(home) : model.classNamed(own).ancestors.includes(owner);
  const isOverridden = ['t', 'translate'].some((name) =>
    methodsNamed(name, model).some((each) => !each.member.macro && isOwn(each)),
  );
  // Elsewhere, a bare `t` comes from code that may add a scope.
  if (isOverridden || !/(^|\/)app\/(views|controllers|helpers|mailers|components)\//.test(file)) return undefined;
  const keys = use.key.startsWith('.') ? lazyKeys(use, source, model) : [use.key];
  return keys && { keys };
}

/** A text that starts with a colon is a link to another key, and what lies below it is not followed. */
function valueAt(tree: unknown, [segment, ...rest]: string[]): unknown {
  if (segment === undefined || (typeof tree === 'string' && tree.startsWith(':'))) return tree;
  const children = segment === WILDCARD ? Object.values(asObject(tree)) : [entryOf(tree, segment)];
  return children
    .map((child) => (child === undefined ? child : valueAt(child, rest)))
    .find((each) => each !== undefined);
}

function isOfGem(key: string, file: string, { graph }: RubyModel): boolean {
  const namespace = fold(key.replace(/\..*/s, ''));
  const isNamedAfter = (gem: string) =>
    wordsOfGem(gem).some((_, at, words) => fold(words.slice(0, at + 1).join('')) === namespace);
  const { names, own } = gemsAround(file, graph);
  return (
    SUPPLIED.test(key) || names.some((gem) => !own.includes(fold(gem)) && isNamedAfter(gem) && !own.includes(namespace))
  );
}

export function resolveTranslation({ keys, isGuess }: Keys, file: string, model: RubyModel): Resolution<Text> {
  const locales = localesOf(model);
  let isUnread = false;
  for (const segments of keys.map((key) => key.split('.').filter(Boolean))) {
    for (const each of locales.files()) {
      // A file is parsed only if it spells the key's last segment.
      if (!each.endsWith('.rb') && !locales.textOf(each).includes(segments.at(-1) ?? '') && locales.textOf(each))
        continue;
      const trees = locales.treesIn(each);
      const value = trees?.map((tree) => valueAt(tree, segments)).find((text) => text !== undefined);
      if (value !== undefined) return found({ file: each, value });
      isUnread ||= !trees;
    }
  }
  const hasTexts = locales.files().some((each) => locales.treesIn(each)?.length);
  if (isUnread || !hasTexts || keys.some((key) => isOfGem(key, file, model))) return UNKNOWN;
  const isOfApp = (each: string) => model.graph.nodeOf(each).role !== 'test';
  const hasOtherSource = ['store_translations', 'backend='].some((name) => model.mentioning(name).some(isOfApp));
  return missing(isGuess || hasOtherSource ? 'likely' : 'certain');
}

const PLURAL_FORM = /^:?(zero|one|two|few|many|other)$/;

/** The names of the values that a text needs: `name` for `Hello %{name}`. `%%{name}` is escaped. */
export function interpolationsOf(value: unknown): string[] {
  const forms = Object.entries(asObject(value)).flatMap(([key, text]) => (PLURAL_FORM.test(key) ? [text] : []));
  const texts = [value, ...forms].filter((each) => typeof each === 'string');
  const matches = texts.flatMap((text) => [...text.matchAll(/%%|%\{(\w+)\}|%<(\w+)>/g)]);
  return [...new Set(matches.flatMap(([, braces, angles]) => braces ?? angles ?? []))];
}

/** The keys beside a missing one. */
export function keysBeside(key: string, model: RubyModel): string[] {
  const { files, treesIn, textOf } = localesOf(model);
  const parent = key.split('.').slice(0, -1);
  return files()
    .filter((file) => textOf(file).includes(parent.at(-1) ?? ''))
    .flatMap((file) => treesIn(file) ?? [])
    .flatMap((tree) => Object.keys(asObject(valueAt(tree, parent))));
}
