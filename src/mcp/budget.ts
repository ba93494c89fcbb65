// Fits an answer into about as many tokens as the caller wants.
import { printable } from '../report/escape.js';

export interface Section {
  title: string;
  lines?: string[];
  /** An agent seldom opens these files, so they get the tokens that are left. */
  isBackground?: true;
  /** Its lines are commands, which are of no use unless they are whole. */
  isCommands?: true;
}

export const DEFAULT_TOKENS = 1000;
/** Paths take more tokens than prose does. */
const CHARACTERS_PER_TOKEN = 3;
const MAX_LINE = 300;
/** Each list gets this many lines before any gets more. */
const FIRST_LINES = 2;

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

const clean = (text: string) => printable(shortened(text, MAX_LINE));

function render({ title, lines = [], isCommands }: Section, limit: number): string {
  const shown = lines.slice(0, limit).map((line) => `  ${isCommands ? printable(line) : clean(line)}`);
  return [clean(title), ...shown, ...(lines.length > limit ? [`  … ${lines.length - limit} more`] : [])].join('\n');
}

/** Cuts the lists, the later and the background ones most, and adds a line on how to get the rest. */
export function fit(all: Section[], tokens = DEFAULT_TOKENS): string {
  const sections = all.filter(({ lines }) => lines?.length !== 0);
  const whole = sections.map((section) => render(section, Infinity)).join('\n');
  const needed = Math.ceil(whole.length / CHARACTERS_PER_TOKEN);
  if (needed <= tokens) return whole;

  const limits = new Map(sections.map((section) => [section, 0]));
  function cut(): string {
    const left = [...limits].reduce((sum, [{ lines = [] }, limit]) => sum + Math.max(0, lines.length - limit), 0);
    const text = Array.from(limits, ([section, limit]) => render(section, limit)).join('\n');
    return `${text}\n${left} lines were cut. For all of them, ask again with maxTokens: ${needed}.`;
  }
  function grow(section: Section, most: number): void {
    let [low, high] = [limits.get(section) ?? 0, Math.min(most, section.lines?.length ?? 0)];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      limits.set(section, middle);
      if (cut().length <= tokens * CHARACTERS_PER_TOKEN) low = middle;
      else high = middle - 1;
    }
    limits.set(section, low);
  }
  const byWorth = sections.toSorted((a, b) => Number(!!a.isBackground) - Number(!!b.isBackground));
  for (const most of [FIRST_LINES, Infinity]) for (const section of byWorth) grow(section, most);
  return cut();
}
