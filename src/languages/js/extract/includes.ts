// What a style sheet or a GraphQL document includes. Nothing else in them is read, so neither can have a syntax error.
import { lineFinder } from '../../../text/lines.js';
import type { Import } from '../facts.js';

type Found = [specifier: string, offset: number];

/** Comments, strings and URLs are matched so that what stands inside them is passed over. */
const STYLE_TOKEN =
  /\/\*[^]*?(?:\*\/|$)|\/\/.*|"[^"\n]*"|'[^'\n]*'|url\([^)\n]*\)?|@(import|require)\b((?:,\s*|[^;{}\n])*)|(?:@(?:use|forward|reference)|\bload-css\(|(?:\bcomposes\s*:|@value\s)[^;{}"']{0,200}?\bfrom)\s*["']([^"'\n]+)["']/g;
const IMPORTED = /\/\*[^]*?(?:\*\/|$)|\s\/\/.*|"([^"]+)"|'([^']+)'|url\(\s*([^"')\s]+)/g;

/** `@import 'a', 'b'`, `@import url(a.css) screen`, Less's `@import (less) 'a'`, and indented Sass's `@import a, b`. */
function importedBy(list: string): string[] {
  const paths = Array.from(list.matchAll(IMPORTED), (match) => match[1] ?? match[2] ?? match[3] ?? []).flat();
  return paths.length > 0 ? paths : (list.replace(/\s\/[/*].*/, '').match(/[^\s,]+/g) ?? []);
}

function styleIncludes(text: string, offset = 0): Found[] {
  return Array.from(text.matchAll(STYLE_TOKEN), ({ 2: list, 3: path, index }) => {
    const paths = list === undefined ? (path ? [path] : []) : importedBy(list);
    return paths.map((each): Found => [each, offset + index]);
  }).flat();
}

/** `#import "./a.graphql"`, and `# import A from './a.graphql'`. */
const graphqlIncludes = (text: string): Found[] =>
  Array.from(text.matchAll(/^[ \t]*#[ \t]*import\b[^"'\n]*["']([^"'\n]+)/gm), (match) => [match[1]!, match.index]);

/** A component's `<style>` blocks, and `<style src>` or `<template src>`. */
function blockIncludes(text: string): Found[] {
  const linked = text.matchAll(/<(?:style|template)\s(?:[^<>]*?\s)?src=["']([^"']+)/g);
  const blocks = text.matchAll(/(<style(?:\s[^<>]*)?(?<!\/)>)([^]*?)(?:<\/style|$)/g);
  return [
    ...Array.from(linked, (match): Found => [match[1]!, match.index]),
    ...Array.from(blocks, (match) => styleIncludes(match[2]!, match.index + match[1]!.length)).flat(),
  ];
}

const READERS: Record<string, (text: string) => Found[]> = {
  style: styleIncludes,
  graphql: graphqlIncludes,
  component: blockIncludes,
  astro: blockIncludes,
};

/** `sass:math`, another host's sheet, or a path with a variable in it. */
const IS_ELSEWHERE = /^(?!pkg:)([a-z]+:|\/\/)|[#@]\{/;

export function includesIn(source: string, dialect: string): Import[] {
  const found = READERS[dialect]?.(source).filter(([specifier]) => !IS_ELSEWHERE.test(specifier)) ?? [];
  const lineAt = found.length > 0 ? lineFinder(source) : undefined;
  return found.map(([specifier, offset]) => ({ kind: 'include', specifier, line: lineAt!(offset), names: [] }));
}
