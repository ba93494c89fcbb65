// How the marks on a Ruby file reach a file that uses it, inherits from it or mixes it in.
import { WHOLE, type Propagate, type Step } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import type { Member } from '../facts.js';
import { isEntry, isEvent, isFilter } from '../idioms.js';
import { withCallers } from './callers.js';
import { filesOf, type RubyFile } from './classes.js';
import { createCrossing } from './crossing.js';
import { markOf, marksOfUser, toMarkSet, type Mark } from './marks.js';

const EVERYTHING: Step = { hit: true, onward: WHOLE };

const STARTED_BY_RAILS = /(^|\/)app\/(controllers|jobs|workers|sidekiq|mailers)\/(?!concerns\/)/;

/** The methods of a controller, job or mailer that Rails or a common gem calls on each of them. */
const HOOKS =
  /^(default_url_options|url_options|process(_action)?|append_info_to_payload|handle_unverified_request|verif\w+_(request\?|token)|(default_)?render|redirect_to|mail|(de)?serialize|enqueue|pundit_user|user_for_paper_trail)$/;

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

export function rubyPropagation(comparison: Comparison): Propagate {
  const [read, cross] = [filesOf(comparison.graph), createCrossing(comparison)];
  return (file, set, dependent) => {
    const crossed = cross(file, set, dependent);
    if (!crossed) return EVERYTHING;
    const { isUsed, members, actions, inherited } = crossed;
    if (members.size + actions.length + inherited.length === 0) return { hit: isUsed };

    const user = read(dependent)!;
    const own = [...members].flatMap((member) => marksOfUser(member, user.ownerOf(member)));
    const reached = withCallers([...own, ...actions, ...inherited], user);
    const isConcerned = (!isUsed || inherited.length > 0) && reached.some((mark) => isOwnConcern(mark, user));
    const hit = isUsed || isConcerned;
    const alwaysCounts = isConcerned && inherited.length > 0 && STARTED_BY_RAILS.test(dependent);
    return { hit, alwaysCounts, [hit ? 'onward' : 'passes']: toMarkSet(reached, user.main) };
  };
}
