// Fits an answer into about as many tokens as the caller wants.
import { printable } from '../report/escape.js';

export interface Section {
  title: string;
  lines?: string[];
}

export const DEFAULT_TOKENS = 1000;
/** Paths take more tokens than prose does. */
const CHARACTERS_PER_TOKEN = 3;
const MAX_LINE = 300;

const clean = (text: string) => printable(text.length > MAX_LINE ? `${text.slice(0, MAX_LINE)}…` : text);

function render(sections: Section[], limit: number): string {
  const blocks = sections.map(({ title, lines = [] }) => {
    const rest = lines.length - limit;
    return [
      clean(title),
      ...lines.slice(0, limit).map((line) => `  ${clean(line)}`),
      ...(rest > 0 ? [`  … ${rest} more`] : []),
    ].join('\n');
  });
  return blocks.join('\n');
}

/** Truncates all lists to the greatest length that fits, and adds a line on how to get the rest. */
export function fit(all: Section[], tokens = DEFAULT_TOKENS): string {
  const sections = all.filter(({ lines }) => lines?.length !== 0);
  const whole = render(sections, Infinity);
  const needed = Math.ceil(whole.length / CHARACTERS_PER_TOKEN);
  if (needed <= tokens) return whole;
  const cut = (limit: number) => {
    const left = sections.reduce((sum, { lines = [] }) => sum + Math.max(0, lines.length - limit), 0);
    return `${render(sections, limit)}\n${left} lines were cut. For all of them, ask again with maxTokens: ${needed}.`;
  };
  let [low, high] = [0, Math.max(...sections.map(({ lines = [] }) => lines.length))];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (cut(middle).length <= tokens * CHARACTERS_PER_TOKEN) low = middle;
    else high = middle - 1;
  }
  return cut(low);
}
