// The script blocks of Vue, Svelte and Astro files. Only cutting them out is done with patterns; oxc parses them.
import { lineBreaksIn } from '../../../text/lines.js';
import type { ParserLanguage } from './oxc.js';

const FRONT_MATTER = /^(\s*---)([^]*?)\n---/;
const BLOCK = /<!--[^]*?-->|(<script(?:\s(?:"[^"]*"|'[^']*'|[^'">])*?)?)(?:\/>|>([^]*?)<\/script\s*>)/gi;

const attribute = (tag: string, name: string) => new RegExp(`\\s${name}=["']?([^"'\\s>]+)`).exec(tag)?.[1];

export interface ComponentParts {
  /** All scripts, on the lines where they stand. */
  code: string;
  markup: string;
  lang: ParserLanguage;
}

export function splitComponent(source: string, isAstro: boolean): ComponentParts {
  const parts: ComponentParts = { code: '', markup: '', lang: isAstro ? 'ts' : 'jsx' };
  let offset = 0;
  const take = (start: number, script: string, length = script.length) => {
    parts.markup += source.slice(offset, start);
    parts.code += `${lineBreaksIn(source.slice(offset, start))};${script}`;
    offset = start + length;
  };
  const frontMatter = isAstro ? FRONT_MATTER.exec(source) : null;
  if (frontMatter) take(frontMatter[1]!.length, frontMatter[2]!);

  for (const { 1: tag, 2: script, index } of source.matchAll(BLOCK)) {
    if (tag === undefined || index < offset || !/script|module|^$/.test(attribute(tag, 'type') ?? '')) continue;
    const lang = attribute(tag, 'lang');
    if (lang === 'tsx' || (parts.lang !== 'tsx' && (lang === 'ts' || lang === 'typescript')))
      parts.lang = lang === 'tsx' ? lang : 'ts';
    const linked = attribute(tag, 'src');
    if (linked?.startsWith('.')) take(index, `import ${JSON.stringify(linked)};`, 0);
    if (script) take(index + tag.length + 1, script);
  }
  parts.markup += source.slice(offset);
  return parts;
}
