// The names that a module uses and never declares. A framework may import them for it.
import { rootOf } from '../facts.js';
import type { ModuleBuilder } from './module-builder.js';

/** These are in nearly every module, and no project supplies them. */
const STANDARD =
  /^(undefined|console|window|document|process|require|module|exports|Object|Array|String|Number|Boolean|Promise|Error|Math|JSON|Date|Map|Set|.)$/;

const TAG = /<([A-Z][\w-]*|[a-z]\w*-[\w-]+)/g;
const BY_NAME = /\bresolveComponent\(\s*["']([\w-]+)/g;
/** `{{ a }}`, Svelte's `{a}`, and the values of `:a`, `@a` and `v-a`. */
const EXPRESSION = /\{([^{}]*)\}|\s(?:[:@]|v-)[^\s=<>]*=(?:"([^"]*)"|'([^']*)')/g;
const NAME = /'[^']*'|(?<![\w$.])([A-Za-z_$][\w$]*)/g;

const pascalCase = (tag: string) => tag.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());

function namesInMarkup(markup: string): string[] {
  const shown = markup.replace(/<!--[^]*?(-->|$)|<style[^]*?(<\/style|$)/g, '');
  const code = Array.from(shown.matchAll(EXPRESSION), (match) => match[1] ?? match[2] ?? match[3]).join('\n');
  return [
    ...Array.from(shown.matchAll(TAG), ([, tag]) => pascalCase(tag!)),
    ...Array.from(code.matchAll(NAME), ([, name]) => name ?? []).flat(),
  ];
}

/** `markup` is that of a Vue or Svelte component. */
export function freeNames(module: ModuleBuilder, source: string, markup: string | undefined): string[] {
  const imported = new Set(module.facts.bindings.map(([local]) => local));
  const names = new Set(module.allUses().map(rootOf));
  if (markup !== undefined) {
    for (const name of namesInMarkup(markup)) names.add(name);
    for (const [, tag] of source.matchAll(BY_NAME)) names.add(pascalCase(tag!));
  }
  return [...names].filter((name) => !imported.has(name) && !module.isDeclared(name) && !STANDARD.test(name));
}
