// Which recorded methods show a change to a Ruby file. The recorder sees a `def` run and a template render, and nothing else.
import type { Sides } from '../../../graph/both-sides.js';
import type { Change } from '../../../graph/change.js';
import { memoize } from '../../../graph/collections.js';
import type { CoveredCode } from '../../../graph/findings.js';
import type { RecordedVersions } from '../../language.js';
import { inclusionsOf } from '../diff/concerns.js';
import { isRubyFacts, rubyFactsIn, type Member, type RubyFacts } from '../facts.js';
import { isImplicit, namesFor } from '../idioms.js';
import { isFrameworkMethod } from '../model/framework-methods.js';
import { callsOnSelf } from '../model/members.js';
import { columnNamed } from '../model/methods-by-name.js';
import { filesAround, ownerName } from '../model/source-files.js';

const isTemplate = (file: string) => !/\.(rb|rake|ru|ya?ml)$/.test(file);
const isDef = ({ parameters, isAttribute, isScope }: Member) => !!parameters && !isAttribute && !isScope;

/** A constant that is more than a literal runs code as its file loads, and can fail there. */
const isComputed = ({ namesOnSelf, namesOnOthers }: Member) =>
  namesOnSelf.some((name) => /^[A-Z]/.test(name)) || namesOnOthers.some((name) => name !== 'freeze');

/** The members of one version that the other does not have in the same form. */
function differing(facts: RubyFacts, other: RubyFacts | undefined): Member[] {
  const keysOf = (each: RubyFacts) =>
    each.members.map(
      (member) =>
        `${ownerName(each, member.owner)} ${member.singleton} ${member.name} ${member.hash} ${member.kind === 'body' ? inclusionsOf(each, [member]) : ''}`,
    );
  const [keys, known] = [keysOf(facts), other ? keysOf(other) : []];
  // Callbacks that change places are the same members in another order.
  const macros = (all: string[], { members }: RubyFacts) =>
    all.filter((key, at) => members[at]!.macro && keys.includes(key) && known.includes(key)).join();
  const isReordered = !!other && macros(keys, facts) !== macros(known, other);
  return facts.members.filter((member, at) => !known.includes(keys[at]!) || (isReordered && member.macro));
}

/** The methods that targets such as `Tax#total` stand for; undefined if one of them is no method. */
function membersCalled(symbols: string[], { members }: RubyFacts): Member[] | undefined {
  const found = symbols.map((symbol) =>
    members.filter(({ kind, name }) => kind === 'method' && symbol.split(/[#.]/).at(-1) === name),
  );
  return found.every(({ length }) => length > 0) ? found.flat() : undefined;
}

function membersNaming({ members, references }: RubyFacts, names: readonly string[]): Member[] {
  const chained = references
    .filter(({ chain }) => chain?.some((name) => names.includes(name)))
    .map(({ member }) => member);
  return members.filter(
    (member, at) =>
      chained.includes(at) || names.some((name) => callsOnSelf(member, name) || member.namesOnOthers.includes(name)),
  );
}

/** How far, and through how common a name, code that has changed since the recording is sought among a method's callers. */
const SINCE = { steps: 3, mentions: 40 };

export function rubyCoveredCode(
  { file, from, status, symbols }: Change,
  { before, after, graph }: Sides,
  recorded: RecordedVersions,
): CoveredCode {
  const coveredCode: CoveredCode = { symbols: [], tests: [], wide: [] };
  const [old, now] = [rubyFactsIn(before, from ?? file), rubyFactsIn(after, file)];
  if (status === 'added' || graph.node(file)!.runnable) return { ...coveredCode, isNear: true };
  const named = now && symbols && membersCalled(symbols, now);
  if (isTemplate(file)) {
    const isRecorded = recorded.isCurrent(from ?? file) || recorded.factsOf(file) !== undefined;
    if (!isRecorded) return { ...coveredCode, wide: [file] };
  } else if ((status !== 'modified' && !named) || !old || !now || old.problem || now.problem)
    return { ...coveredCode, wide: [file] };

  const factsThen = memoize((each: string) => {
    const facts = recorded.isCurrent(each) ? rubyFactsIn(before, each) : recorded.factsOf(each);
    return facts && isRubyFacts(facts) ? facts : undefined;
  });
  const seen = new Set<Member>();
  const read = filesAround({ before, after });

  /** The tests that run a member, or else those that run its users. */
  function follow(home: string, member: Member, label?: string): void {
    if (seen.size === seen.add(member).size) return;
    const { name, kind } = member;
    const wasThere = isTemplate(home)
      ? factsThen(home)
      : factsThen(home)?.members.some((each) => each.name === name && isDef(each));
    if (graph.node(home)!.runnable) coveredCode.tests.push(home);
    else if (isTemplate(home) && wasThere) coveredCode.symbols.push({ file: home, name: '' });
    else if (isDef(member) && wasThere) coveredCode.symbols.push({ file: home, name, label });
    else if (
      kind === 'body' ||
      member.macro ||
      (kind === 'method' ? isCalledUnnamed(home, member) : isComputed(member))
    )
      coveredCode.wide.push(home);
    else followUsers(home, member);
  }

  /** Ruby, a framework or a mass assignment may call it, or it takes the place of a column or of a gem's method. */
  function isCalledUnnamed(home: string, member: Member): boolean {
    const { name } = member;
    const source = read(home);
    const type = source?.classNamed(source.ownerOf(member));
    const isColumn = () => source && columnNamed(name, source.model) !== undefined;
    const isAction = /(^|\/)app\/(controllers|graphql|serializers|policies)\//.test(home) && !member.private;
    return (
      !type ||
      isImplicit(name) ||
      isAction ||
      name.endsWith('=') ||
      (type.isOpen() && isFrameworkMethod(name)) ||
      (type.isModel() && !!isColumn())
    );
  }

  function followUsers(home: string, member: Member): void {
    const names = namesFor(member.name);
    // A constant's name may be another class's too, so only the files that depend on its own can mean it.
    const mayMean = (each: string) =>
      member.kind !== 'constant' || each === home || graph.edges(each).some(({ to }) => to === home);
    const users = after.mentioning('ruby', names).filter(mayMean);
    for (const user of users) for (const each of membersNaming(rubyFactsIn(after, user)!, names)) follow(user, each);
    // An old constant that no code names may be looked up by a computed name.
    if (member.kind === 'constant' && users.length === 0 && old?.members.some(({ name }) => name === member.name))
      coveredCode.wide.push(home);
    const source = member.kind === 'method' ? read(home) : undefined;
    const type = source?.classNamed(source.ownerOf(member));
    const [own, inherited] = [type?.own ?? [], type?.inherited() ?? []];
    // A computed `send`, here or in a parent, may name it. So may `method_missing` have stood in for it.
    if (
      [...own, ...inherited].some(
        (each) =>
          each.dynamicSend === 'self' ||
          each.name === 'method_missing' ||
          (inherited.includes(each) && callsOnSelf(each, member.name)),
      )
    )
      coveredCode.wide.push(home);
  }

  /** One that named the method already has at most new conditions, which is no reason to take all that loads it. */
  function followCaller(home: string, member: Member, method: string): void {
    const then = factsThen(home);
    const isSame = ({ name, kind }: Member) => name === member.name && kind === member.kind;
    if (!then || !membersNaming(then, namesFor(method)).some(isSame)) follow(home, member);
    else if (isTemplate(home) || isDef(member))
      coveredCode.symbols.push({ file: home, name: isTemplate(home) ? '' : member.name, isCaller: true });
  }

  /** Code that has changed since the recording may lead other tests to a method than it did then. */
  function followNewCallers(names: string[]): void {
    const known = new Set(names);
    for (let step = 0, level = names; step < SINCE.steps && level.length > 0; step++) {
      const next: string[] = [];
      for (const name of level) {
        const users = after.mentioning('ruby', namesFor(name));
        for (const user of users.filter(
          (each) => !after.node(each)!.runnable && (users.length <= SINCE.mentions || !recorded.isCurrent(each)),
        )) {
          const facts = rubyFactsIn(before, user) ?? rubyFactsIn(after, user)!;
          const callers = membersNaming(facts, namesFor(name));
          const changed = recorded.isCurrent(user) ? [] : differing(facts, factsThen(user));
          for (const each of callers)
            if (changed.includes(each) && (step === 0 || users.length <= SINCE.mentions))
              followCaller(user, each, name);
          if (users.length <= SINCE.mentions)
            next.push(
              ...callers.flatMap((each) =>
                each.kind === 'method' && known.size < known.add(each.name).size ? each.name : [],
              ),
            );
        }
      }
      level = next;
    }
  }

  if (isTemplate(file)) {
    coveredCode.symbols.push({ file: from ?? file, name: '' });
    const renderers = graph
      .dependents(file)
      .filter(({ from: user }) => !recorded.isCurrent(user) && !graph.node(user)!.runnable);
    for (const { from: user } of renderers)
      for (const member of rubyFactsIn(before, user) ? differing(rubyFactsIn(before, user)!, factsThen(user)) : [])
        follow(user, member);
    return { ...coveredCode, isNear: status !== 'modified' };
  }
  // `helper_method` and its like are in no member's hash.
  if (String(old!.declarations.map(([key]) => key)) !== String(now!.declarations.map(([key]) => key)))
    coveredCode.wide.push(file);
  const changed = named ?? [...differing(now!, old), ...differing(old!, now)];
  for (const member of changed)
    follow(
      file,
      member,
      now!.members.includes(member)
        ? `${ownerName(now!, member.owner)}${member.singleton ? '.' : '#'}${member.name}`
        : undefined,
    );
  if (recorded.isStale()) followNewCallers([...new Set(changed.filter(isDef).map(({ name }) => name))]);
  return coveredCode;
}
