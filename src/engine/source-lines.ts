import { sourceLine } from '../languages/ignore-comments.js';
import { comparisonFor } from './comparison.js';
import type { Analysis } from './selection.js';

/** Adds the text of its line to each place. Each file is read once. */
export function withSource<Place extends { file: string; line: number }>(places: Place[], analysis: Analysis) {
  const files = [...new Set(places.map(({ file }) => file))].filter((file) => analysis.graph.node(file));
  const texts = comparisonFor(analysis).textsOf(files.map((file) => analysis.graph.nodeOf(file)));
  const lines = new Map(files.map((file, at) => [file, texts[at]?.split('\n')]));
  return places.map((place) => ({ ...place, source: sourceLine(lines.get(place.file)?.[place.line - 1]) }));
}
