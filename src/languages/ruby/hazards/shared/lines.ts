// The facts have no lines for members, and only a hazard that is reported needs one.
import type { Comparison } from '../../../language.js';

/** The first line of a file's new version that matches, or else 1. */
export function lineMatching(pattern: RegExp, file: string, { after, textsOf }: Comparison): number {
  const node = after.node(file);
  const lines = node ? (textsOf([node])[0]?.split('\n') ?? []) : [];
  return (
    Math.max(
      0,
      lines.findIndex((line) => pattern.test(line) && !line.trimStart().startsWith('#')),
    ) + 1
  );
}
