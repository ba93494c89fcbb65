// How the marks on a Ruby file reach a file that uses it, inherits from it or mixes it in.
import { WHOLE, type Propagate, type Step } from '../../../graph/marks.js';
import type { Comparison } from '../../language.js';
import type { Member } from '../facts.js';
import { isTemplate, isViewHelper } from '../files.js';
import { isCallback, isFilter, startsService } from '../idioms.js';
import { withCallers } from '../marks/callers.js';
import { asLastStep, isGuessedBody, markOf, marksOfUser, toMarkSet, type Mark } from '../marks/marks.js';
import { filesAround, type RubyFile } from '../model/source-files.js';
import { createReach } from './dependents.js';
import { isRegistryOf } from './registries.js';

const EVERYTHING: Step = { hit: true, onward: WHOLE };

const STARTED_BY_RAILS = /(^|\/)app\/(controllers|jobs|workers|sidekiq|mailers)\/(?!concerns\/)/;

/** The methods of a controller, job or mailer that Rails or a common gem calls on each of them. */
const HOOKS =
  /^(default_url_options|url_options|process(_action)?|append_info_to_payload|handle_unverified_request|verif\w+_(request\?|token)|(default_)?render|redirect_to|mail|(de)?serialize|enqueue|pundit_user|user_for_paper_trail)$/;

/**
 * A subclass counts as affected if the mark is on its own code, on a filter or hook, or on the method that starts it.
 */
function affectsClass(mark: Mark, subclass: RubyFile): boolean {
  if (mark.lastStep?.length) return false;
  if (mark.kind === 'body' || isFilter(mark.name)) return true;
  const { own, inherited } = subclass.classNamed(mark.owner);
  const isMarked = (member: Member) => member.name === mark.name && markOf(member, mark.owner).kind === mark.kind;
  if (!isCallback(mark.name) && own.some(isMarked)) return true;
  if (HOOKS.test(mark.name) && subclass.classNamed(mark.owner).isOpen()) return true;
  if (mark.visibleTo !== 'anyone') return false;
  const starts = ({ namesOnSelf }: Member) =>
    namesOnSelf.includes('new') && own.some(({ name }) => namesOnSelf.includes(name));
  return startsService(mark.name) || inherited().some((member) => isMarked(member) && starts(member));
}

export function rubyPropagation(comparison: Comparison): Propagate {
  const [read, reach] = [filesAround(comparison), createReach(comparison)];
  const isCountedByFile = !comparison.graph.hasServices() && comparison.graph.isLarge();
  return (file, set, dependent) => {
    const user = read(dependent);
    const found = user && reach(file, set, user);
    if (!found) return EVERYTHING;
    const { isUsed, members, actions, inherited } = found;
    if (members.size + actions.length + inherited.length === 0) return { hit: isUsed };

    const own = [...members].flatMap((member) => {
      const marks = marksOfUser(member, user.ownerOf(member));
      return isRegistryOf(file, member, user, comparison.graph) ? marks.map((mark) => asLastStep(mark)) : marks;
    });
    const reached = withCallers([...own, ...actions, ...inherited], user);
    const isAffected = (!isUsed || inherited.length > 0) && reached.some((mark) => affectsClass(mark, user));
    const hit = isUsed || isAffected;
    // Rails mixes every helper into every view, as it does a base controller's methods into every controller.
    const alwaysCounts =
      isAffected && inherited.length > 0
        ? STARTED_BY_RAILS.test(dependent)
        : isUsed && isViewHelper(file) && isTemplate(dependent);
    const marks = toMarkSet(reached, user.main);
    if (!hit) return { hit, passes: marks };
    // Where only direct dependents count, a class that inherits the change stands for the changed file.
    // Views call a helper's methods directly, whichever helper includes them.
    const isStandIn = isCountedByFile && inherited.length > 0 && !isViewHelper(dependent);
    const passes = isStandIn
      ? toMarkSet(
          withCallers(inherited, user).filter((mark) => !isGuessedBody(mark)),
          user.main,
        )
      : undefined;
    return { hit, alwaysCounts, onward: marks, passes };
  };
}
