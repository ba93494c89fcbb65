// How the marks on a Ruby file reach a file that uses it, inherits from it or mixes it in.
import { groupBy, memoize } from '../../../graph/collections.js';
import { ANCESTRY, WHOLE, WHOLE_FILE, type Spread, type Step, type MarkSet } from '../../../graph/spread.js';
import type { StoredEdge } from '../../../graph/types.js';
import type { Comparison } from '../../language.js';
import { decide } from '../../rules.js';
import { rubyFactsIn, type Member } from '../facts.js';
import { isEntry, isEvent, isFilter } from '../idioms.js';
import { computersOf, lessIdleEvents, sendersOf, withCallers } from './callers.js';
import { filesOf, type RubyFile } from './classes.js';
import { EDGE_RULES } from './edges.js';
import { markOf, marksOfUser, notices, parseMark, toMarkSet, type Mark } from './marks.js';

const EVERYTHING: Step = { hit: true, spreads: WHOLE };

const STARTED_BY_RAILS = /(^|\/)app\/(controllers|jobs|workers|sidekiq|mailers)\/(?!concerns\/)/;

/** The methods of a controller, job or mailer that Rails or a common gem calls on each of them. */
const HOOKS =
  /^(default_url_options|url_options|process(_action)?|append_info_to_payload|handle_unverified_request|verif\w+_(request\?|token)|(default_)?render|redirect_to|mail|(de)?serialize|enqueue|pundit_user|user_for_paper_trail)$/;

/** What the marks of one group do to a dependent. */
interface Crossed {
  isUsed: boolean;
  /** The marks of its members through which the change goes on. */
  own: Mark[];
  inherited: Mark[];
}

/** An heir is affected itself when its own code is, or when a filter, a hook or the method that starts it is. */
function isOwnConcern(mark: Mark, heir: RubyFile): boolean {
  if (mark.ends?.length) return false;
  if (mark.kind === 'body' || isFilter(mark.name)) return true;
  const { own, inherited } = heir.classNamed(mark.owner);
  const isMarked = (member: Member) => member.name === mark.name && markOf(member, mark.owner).kind === mark.kind;
  if (!isEvent(mark.name) && own.some(isMarked)) return true;
  if (HOOKS.test(mark.name) && heir.classNamed(mark.owner).isOpen) return true;
  if (mark.visibleTo !== 'anyone') return false;
  const starts = ({ calls }: Member) => calls.includes('new') && own.some(({ name }) => calls.includes(name));
  return isEntry(mark.name) || inherited.some((member) => isMarked(member) && starts(member));
}

/** With `goesOnAnyway`, neither a guess nor an addition ends the change: the code that notices it is marked in turn. */
export function rubySpread({ before, graph, changes }: Comparison, goesOnAnyway = false): Spread {
  const read = filesOf(graph);
  /** The first group has the marks that go on, and may be empty. */
  const groupsIn = memoize((set: MarkSet) => {
    const marks = [...set].filter((token) => token !== WHOLE_FILE).map(parseMark);
    const ended = groupBy(
      marks.filter(({ ends }) => ends),
      ({ ends }) => ends!.join(),
    );
    return [marks.filter(({ ends }) => !ends), ...ended.values()];
  });
  const changed = new Set(changes.map(({ file }) => file));
  const added = new Set(changes.flatMap(({ file, status }) => (status === 'added' ? file : [])));

  /** A method that the change itself brings has been judged as new already. */
  function isAdded(file: string, { name, kind }: Member): boolean {
    const old = kind === 'method' && changed.has(file) ? rubyFactsIn(before, file) : undefined;
    return !!old && !old.members.some((member) => member.name === name);
  }

  /** A new file that a changed one has begun to inherit or mix in has been judged with that one's body. */
  function isNewParent(file: string, dependent: string, { kind, use }: StoredEdge, user: RubyFile): boolean {
    const old = ANCESTRY.has(kind) && added.has(file) && changed.has(dependent) && rubyFactsIn(before, dependent);
    return !!old && use !== undefined && !old.references.some(({ name }) => name === user.facts.references[use]!.name);
  }

  /** For marks that all end the change in the same way, or all do not. */
  function cross(
    file: string,
    marks: Mark[],
    isWhole: boolean,
    dependent: string,
    user: RubyFile,
  ): Crossed | undefined {
    const used = () => read(file);
    const edges = graph
      .edges(dependent)
      .filter((edge) => edge.to === file && !isNewParent(file, dependent, edge, user));
    const effects = edges.map(({ kind, use }) => {
      const reference = use === undefined ? undefined : user.facts.references[use];
      const candidates = () => graph.edges(dependent).filter((edge) => edge.use === use).length;
      return decide(EDGE_RULES, { kind, reference, marks, isWhole, file, used, user, candidates });
    });
    if (effects.some((effect) => effect.isWhole)) return undefined;

    const { members } = user.facts;
    const hasInstances = effects.some((effect) => effect.hasInstances);
    const callable = effects.some((effect) => effect.holdsOne) ? marks : lessIdleEvents(marks, user.facts.messages);
    const affected = [
      ...effects.flatMap((effect) => effect.members ?? []),
      ...(hasInstances ? sendersOf(callable, members) : []),
    ];
    const touched = [
      ...effects.flatMap((effect) => effect.touched ?? []),
      ...(hasInstances ? computersOf(marks, members) : []),
    ];
    const guessed = effects.flatMap((effect) => effect.guessed ?? []);
    const actions = effects.flatMap((effect) => effect.action ?? []);
    const goesOn = !marks[0]?.ends;
    const isNoticing = (member: Member) => goesOn || marks.some((mark) => notices(member, mark));
    const onward = goesOnAnyway ? [...affected, ...guessed].filter(isNoticing) : goesOn ? affected : [];
    return {
      isUsed: actions.length > 0 || [...affected, ...touched, ...guessed].some(isNoticing),
      own: [
        ...onward
          .filter((member) => !isAdded(dependent, member))
          .flatMap((member) => marksOfUser(member, user.ownerOf(member))),
        ...(goesOn || goesOnAnyway ? actions : []).map((name): Mark => ({
          owner: user.main,
          kind: 'method',
          name,
          visibleTo: 'anyone',
        })),
      ],
      inherited: effects.flatMap((effect) => effect.inherited ?? []),
    };
  }

  return (file, set, dependent) => {
    const user = read(dependent);
    if (!user) return EVERYTHING;
    const isWhole = set.has(WHOLE_FILE) || !read(file);
    const [onward, ...ending] = groupsIn(set);
    const all = ending.map((marks) => cross(file, marks, false, dependent, user));
    if (isWhole || onward!.length > 0) all.push(cross(file, onward!, isWhole, dependent, user));
    if (all.includes(undefined)) return EVERYTHING;

    const isUsed = all.some((each) => each!.isUsed);
    const own = all.flatMap((each) => each!.own);
    const inherited = all.flatMap((each) => each!.inherited);
    if (own.length + inherited.length === 0) return { hit: isUsed };

    const reached = withCallers([...own, ...inherited], user);
    const isConcerned = reached.some((mark) => isOwnConcern(mark, user));
    const hit = isUsed || isConcerned;
    const isHeir = isConcerned && inherited.length > 0 && STARTED_BY_RAILS.test(dependent);
    return { hit, isHeir, [hit ? 'spreads' : 'passes']: toMarkSet(reached, user.main) };
  };
}
