// The walk that finds entry points. Unlike the radius, it visits every kind of file and continues past guesses.
import { groupBy, memoize } from '../../../graph/collections.js';
import { WHOLE, type MarkSet, type Seed } from '../../../graph/marks.js';
import { walk } from '../../../graph/walk.js';
import type { Comparison } from '../../language.js';
import type { Member } from '../facts.js';
import { withCallers } from '../marks/callers.js';
import {
  isGuessedBody,
  KEEPS_ENTRY_POINTS,
  marksIn,
  marksOfUser,
  toMarkSet,
  withLastStep,
  type Mark,
} from '../marks/marks.js';
import { filesAround, type RubyFile } from '../model/source-files.js';
import { callersByName, callersBySetting } from './by-name.js';
import { createReach } from './dependents.js';

const MAX_STEPS = 8;

/** The marks that reach each file. */
export function marksEverywhere(
  seeds: Seed[],
  comparison: Comparison,
  isOfApp: (file: string) => boolean,
): Map<string, MarkSet> {
  const { graph } = comparison;
  const read = filesAround(comparison);
  const isRuby = memoize((file: string) => graph.nodeOf(file).language === 'ruby' && isOfApp(file));
  const [reach, byName] = [createReach(comparison, true), callersByName(comparison, isRuby)];

  /** The walk visits a file many times, but follows each of its members and marks only once. */
  const followedIn = memoize((_: string) => ({ members: new Set<Member>(), tokens: new Set<string>() }));

  /** A template is marked as a whole. In a class, a lambda in the body is too weak a link to follow. */
  function arrive(user: RubyFile, members: Iterable<Member>, more: Mark[] = []): Seed | [] {
    const { file } = user;
    const isTemplate = !file.endsWith('.rb') && !file.endsWith('.rake');
    const followed = isTemplate ? undefined : followedIn(file);
    const fresh = [...members].filter((each) => !followed || followed.members.size < followed.members.add(each).size);
    if (fresh.length + more.length === 0) return [];

    const own = fresh.flatMap((member) => marksOfUser(member, user.ownerOf(member)));
    const marks = withCallers([...own, ...more], user, followed?.tokens);
    if (isTemplate && marks.some(isGuessedBody)) return { file, marks: WHOLE };
    const kept = file.endsWith('_controller.rb') ? marks : marks.filter((mark) => !isGuessedBody(mark));
    return { file, marks: toMarkSet(kept, user.main) };
  }

  const usersOf = memoize((file: string) => {
    const edges = graph.dependents(file).filter(({ kind, from }) => kind !== 'route' && isRuby(from));
    return Array.from(
      groupBy(edges, ({ from }) => from),
      ([user, own]) => ({ user, isGuess: own.every(({ kind }) => kind === 'guess') }),
    );
  });

  const stepsFrom = (file: string, marks: MarkSet) => {
    const isCode = graph.nodeOf(file).language !== undefined;
    const byEdge = usersOf(file).flatMap(({ user, isGuess }) => {
      if (isGuess && user.endsWith('.rb')) return [];
      const source = isGuess ? undefined : read(user);
      const reached = source && reach(file, isCode ? marks : WHOLE, source);
      if (!reached) return { file: user, marks: WHOLE };
      return arrive(source, reached.members, [...reached.actions, ...reached.inherited]);
    });
    const marked = read(file);
    const callers = marked
      ? [...byName(marked, marksIn(marks)), ...callersBySetting(marked, marks, comparison, isRuby)]
      : [];
    const arrivals = [...byEdge, ...callers.flatMap(([caller, members]) => arrive(caller, members))];
    return arrivals.map((each) => ({ file: each.file, hit: true, onward: each.marks }));
  };
  function inFull({ file, marks }: Seed): Seed {
    const narrowed = marksIn(marks).filter(({ lastStep }) => lastStep?.includes(KEEPS_ENTRY_POINTS));
    const full = narrowed.map((mark) => withLastStep(mark, undefined));
    return { file, marks: new Set([...marks, ...toMarkSet(full, read(file)?.main ?? '')]) };
  }
  return walk(seeds.map(inFull), { stepsFrom, maxDepth: MAX_STEPS }).marks;
}
