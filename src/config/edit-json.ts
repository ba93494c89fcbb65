import { jsonc } from '../runtime/on-demand.js';

/** Sets one value in a JSON text, which keeps its comments and its indentation. A blank text counts as `{}`. */
export function withJsonValue(text: string, path: (string | number)[], value: unknown): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol: '\n' };
  const json = text.trim() ? text : '{}\n';
  return jsonc().applyEdits(json, jsonc().modify(json, path, value, { formattingOptions }));
}
