import { lowerBound } from '../graph/collections.js';

/** Turns offsets into line numbers, counted from 1. Offsets count bytes in a Buffer and code units in a string. */
export function lineFinder(text: string | Buffer): (offset: number) => number {
  const next = (from: number) => (typeof text === 'string' ? text.indexOf('\n', from) : text.indexOf(10, from));
  const starts = [0];
  for (let at = next(0); at !== -1; at = next(at + 1)) starts.push(at + 1);
  return (offset) => lowerBound(starts, offset + 1);
}

/** Stands in for text that is cut out, so that the lines after it keep their numbers. */
export const lineBreaksIn = (text: string): string => text.replace(/[^\n]+/g, '');
