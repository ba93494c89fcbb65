// How the marks on a Ruby file reach a file that uses it, inherits from it or mixes it in.
import { groupBy, memoize } from '../../../graph/collections.js';
import { WHOLE, WHOLE_FILE, type Spread, type Step, type MarkSet } from '../../../graph/spread.js';
import type { Comparison } from '../../language.js';
import { decide } from '../../rules.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { isEntry } from '../idioms.js';
import { sendersOf, withCallers } from './callers.js';
import { filesOf, type RubyFile } from './classes.js';
import { EDGE_RULES } from './edges.js';
import { markOf, parseMark, toMarkSet, type Mark } from './marks.js';

const EVERYTHING: Step = { hit: true, spreads: WHOLE };

/** An heir is affected itself when its own code is, or when the method that starts it is. */
function isOwnConcern(mark: Mark, heir: RubyFile): boolean {
  if (mark.kind === 'body') return true;
  const { own, inherited } = heir.classNamed(mark.owner);
  const isMarked = (member: Member) => member.name === mark.name && markOf(member, mark.owner).kind === mark.kind;
  if (own.some(isMarked)) return true;
  if (mark.visibleTo !== 'anyone') return false;
  const starts = ({ calls }: Member) => calls.includes('new') && own.some(({ name }) => calls.includes(name));
  return isEntry(mark.name) || inherited.some((member) => isMarked(member) && starts(member));
}

export function rubySpread({ before, graph, changes }: Comparison): Spread {
  const read = filesOf(graph);
  const edgesOf = memoize((file: string) => groupBy(graph.edges(file), ({ to }) => to));
  const marksIn = memoize((set: MarkSet) => [...set].filter((token) => token !== WHOLE_FILE).map(parseMark));
  const changed = new Set(changes.map(({ file }) => file));

  /** A method that the change itself brings has been judged as new already. */
  function isAdded(file: string, { name, kind }: Member): boolean {
    const old = kind === 'method' && changed.has(file) ? rubyFactsIn(before, file) : undefined;
    return !!old && !old.members.some((member) => member.name === name);
  }

  return (file, set, dependent) => {
    const user = read(dependent);
    if (!user) return EVERYTHING;
    const marks = marksIn(set);
    const used = () => read(file);
    const isWhole = set.has(WHOLE_FILE) || !used();
    const edges = edgesOf(dependent).get(file) ?? [];
    const effects = edges.map(({ kind, use }) => {
      const reference = use === undefined ? undefined : user.facts.references[use];
      const candidates = () => graph.edges(dependent).filter((edge) => edge.use === use).length;
      return decide(EDGE_RULES, { kind, reference, marks, isWhole, used, user, candidates });
    });
    if (effects.some((effect) => effect.isWhole)) return EVERYTHING;

    const isTouched = effects.some((effect) => effect.isTouched);
    const inherited = effects.flatMap((effect) => effect.inherited ?? []);
    const affected = effects.flatMap((effect) => effect.members ?? []);
    if (effects.some((effect) => effect.hasInstances)) affected.push(...sendersOf(marks, user.facts.members));
    if (affected.length + inherited.length === 0) return { hit: isTouched };

    const own = affected.filter((member) => !isAdded(dependent, member));
    const reached = withCallers([...own.map((member) => markOf(member, user.ownerOf(member))), ...inherited], user);
    const hit = isTouched || affected.length > 0 || reached.some((mark) => isOwnConcern(mark, user));
    return { hit, [hit ? 'spreads' : 'passes']: toMarkSet(reached, user.main) };
  };
}
