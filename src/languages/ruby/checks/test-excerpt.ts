// A test file may have thousands of lines, of which a commit changes a few. Its text shows which parts need checking.
import { lineBreaksIn } from '../../../text/lines.js';
import { perObject } from '../../../graph/collections.js';
import type { Change } from '../../../graph/change.js';
import type { Comparison } from '../../language.js';
import { lastName } from '../names.js';
import { changedDeclarationsOf, nameOf, type Declared } from './shared/declarations.js';

/** The first line of an example or a group of examples. The group is its indentation. */
const OPENING = /^( +)(?:(?:it|specify|scenario|test|should|context|describe|feature)\b.* do|def test_\w+)$/gm;

/**
 * Blanks the examples and groups that the old version has too, unless they hold one of `names`. The other lines keep
 * their numbers.
 */
export function withoutExamplesOf(old: string, source: string, names: string[] = []): string {
  let [excerpt, done] = ['', 0];
  for (const { index: start, 0: opening, 1: indentation = '' } of source.matchAll(OPENING)) {
    if (start < done) continue;
    // The block is closed by the next line that is indented no further.
    const next = new RegExp(`\\n(?!${indentation} | *\\n)(${indentation}end$)?`, 'gm');
    next.lastIndex = start + opening.length;
    const block = next.exec(source)?.[1] && source.slice(start, next.lastIndex);
    if (!block || names.some((name) => block.includes(name)) || !old.includes(block)) continue;
    excerpt += source.slice(done, start) + lineBreaksIn(block);
    done = start + block.length;
  }
  return excerpt + source.slice(done);
}

const atRiskIn = perObject((comparison: Comparison) => {
  const { removed, restricted, reparented } = changedDeclarationsOf(comparison);
  const isForwardedTo = (each: Declared) => /^(initialize|call|perform)$/.test(nameOf(each));
  return {
    /** An unchanged example may break if it uses one of these. */
    names: [...removed.filter(({ member }) => !member?.private), ...restricted].map(nameOf),
    /** Any call on one of these may break: `described_class.call` may run a restricted `initialize`. */
    classes: [...restricted.filter(isForwardedTo).map(({ owner }) => lastName(owner)), ...reparented.map(nameOf)],
  };
});

export function excerptOfTest({ file, from = file }: Change, comparison: Comparison): string | undefined {
  const { before, after, textsOf } = comparison;
  const oldNode = before.node(from);
  const [old, source] = oldNode ? textsOf([oldNode, after.nodeOf(file)]) : [];
  if (!old || !source) return undefined;
  const { names, classes } = atRiskIn(comparison);
  const isInSource = (name: string) => source.includes(name);
  return classes.some(isInSource) ? undefined : withoutExamplesOf(old, source, names.filter(isInSource));
}
