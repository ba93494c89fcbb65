// The types that a JavaScript file imports and declares in its JSDoc comments.
import type { Comment } from 'oxc-parser';
import { NAMESPACE } from '../facts.js';
import { namesIn } from './import-text.js';

export interface CommentImport {
  specifier: string;
  names: string[];
  start: number;
}

const IMPORT_TAG = /@import\s+([\w$\s,*{}]{1,2000}?)\s*from\s*["']([^"'\n]+)["']/g;
const TYPE_TAG = /@\w+\s*\{[^@]*/g;
const IMPORT_TYPE = /\bimport\(\s*["']([^"'\n]+)["']\s*\)(?:\.([\w$]+))?/g;

const docComments = (comments: Comment[]) => comments.filter(({ type, value }) => type === 'Block' && value[0] === '*');

const withoutMargin = (text: string) => text.replace(/\n\s*\*(?!\s*as\b)/g, ' ');

/** `@import { Tone } from './theme'`, and `@type {import('./theme').Tone}`. */
export function importsInComments(comments: Comment[]): CommentImport[] {
  const imports: CommentImport[] = [];
  for (const { value, start: opening } of docComments(comments)) {
    if (!value.includes('import')) continue;
    const start = opening + '/*'.length;
    for (const { 1: clause = '', 2: specifier = '', index } of value.matchAll(IMPORT_TAG))
      imports.push({ specifier, names: namesIn(withoutMargin(clause)), start: start + index });
    for (const tag of value.matchAll(TYPE_TAG))
      for (const { 1: specifier = '', 2: name = NAMESPACE, index } of tag[0].matchAll(IMPORT_TYPE))
        imports.push({ specifier, names: [name], start: start + tag.index + index });
  }
  return imports;
}

/** A module exports each type that it declares with `@typedef` or `@callback`. */
export const declaresTypes = (comments: Comment[]): boolean =>
  docComments(comments).some(({ value }) => /@(typedef|callback)\b/.test(value));
