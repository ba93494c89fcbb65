import type { Severity } from '../impact/severity.js';
import { colours } from '../runtime/on-demand.js';

export type Paint = (text: string) => string;

export interface Style {
  bold: Paint;
  dim: Paint;
  command: Paint;
  severity: Record<Severity, Paint>;
}

const plain: Paint = (text) => text;

export function styleFor(colour: boolean): Style {
  if (!colour)
    return {
      bold: plain,
      dim: plain,
      command: plain,
      severity: { low: plain, medium: plain, high: plain, critical: plain },
    };
  const { $: switches, bold, cyan, dim, green, red, yellow } = colours();
  switches.enabled = true;
  return { bold, dim, command: cyan, severity: { low: green, medium: green, high: yellow, critical: red } };
}

/** Lines of a label and a command, with the commands lined up. */
export function nextSteps(steps: [label: string, command: string][], style: Style): string[] {
  const width = Math.max(...steps.map(([label]) => label.length));
  return steps.map(([label, command]) => `  ${label.padEnd(width)} ${style.command(command)}`);
}

/** The first items, and a last line that counts the rest. */
export function capped(lines: string[], limit: number, more: (rest: number) => string): string[] {
  return lines.length <= limit + 1 ? lines : [...lines.slice(0, limit), more(lines.length - limit)];
}

/** Joins blocks of lines, with an empty line between those that have any. */
export const paragraphs = (...blocks: string[][]): string =>
  blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
