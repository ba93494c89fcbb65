// Maps a change in a Ruby file to entries of the test map. The recorder sees only methods written with `def` and
// rendered templates, so any other change is traced to the methods that use it.
import type { Sides } from '../../../graph/both-sides.js';
import type { Change } from '../../../graph/change.js';
import { memoize } from '../../../graph/collections.js';
import type { CoveredCode } from '../../../graph/findings.js';
import type { RecordedVersions } from '../../language.js';
import { isRubyFacts, rubyFactsIn, type Member, type RubyFacts } from '../facts.js';
import { isImplicit, namesFor } from '../idioms.js';
import { isFrameworkMethod } from '../model/framework-methods.js';
import { callsOnSelf } from '../model/members.js';
import { columnNamed } from '../model/methods-by-name.js';
import { filesAround, ownerName } from '../model/source-files.js';
import { differing, membersNaming } from './members.js';

const isTemplate = (file: string) => !/\.(rb|rake|ru|ya?ml)$/.test(file);
const isDef = ({ parameters, isAttribute, isScope }: Member) => !!parameters && !isAttribute && !isScope;

/** A constant that is more than a literal runs code as its file loads, and can fail there. */
const isComputed = ({ namesOnSelf, namesOnOthers }: Member) =>
  namesOnSelf.some((name) => /^[A-Z]/.test(name)) || namesOnOthers.some((name) => name !== 'freeze');

/** The methods that targets such as `Tax#total` name. Undefined if one of them is not a method. */
function membersCalled(symbols: string[], { members }: RubyFacts): Member[] | undefined {
  const found = symbols.map((symbol) =>
    members.filter(({ kind, name }) => kind === 'method' && symbol.split(/[#.]/).at(-1) === name),
  );
  return found.every(({ length }) => length > 0) ? found.flat() : undefined;
}

// Limits on the search for callers that have changed since the recording.
const MAX_CALLER_DEPTH = 3;
const MAX_MENTIONS = 40;

export function rubyCoveredCode(change: Change, sides: Sides, recorded: RecordedVersions): CoveredCode {
  const coveredCode = traceChange(change, sides, recorded);
  // The graph does not lead to a test that loads a file in a child process, but the map has it under the empty name.
  const loaded = coveredCode.wide.map((file) => ({
    file: file === change.file ? (change.from ?? file) : file,
    name: '',
  }));
  return { ...coveredCode, symbols: [...coveredCode.symbols, ...loaded] };
}

function traceChange(
  { file, from, status, symbols }: Change,
  { before, after, graph }: Sides,
  recorded: RecordedVersions,
): CoveredCode {
  const coveredCode: CoveredCode = { symbols: [], tests: [], wide: [] };
  const [old, now] = [rubyFactsIn(before, from ?? file), rubyFactsIn(after, file)];
  if (status === 'added' || graph.nodeOf(file).runnable) return { ...coveredCode, isNear: true };

  const factsThen = memoize((each: string) => {
    const facts = recorded.isCurrent(each) ? rubyFactsIn(before, each) : recorded.factsOf(each);
    return facts && isRubyFacts(facts) ? facts : undefined;
  });
  // A shallow clone may lack the recorded version of a file. The names in the map then show what was there.
  const wasTemplateRecorded = (each: string) => !!factsThen(each) || recorded.symbolsOf(each).length > 0;
  const wasMethodRecorded = (each: string, name: string) =>
    factsThen(each)?.members.some((member) => member.name === name && isDef(member)) ??
    recorded.symbolsOf(each).includes(name);
  const seen = new Set<Member>();
  const read = filesAround({ before, after });

  /** Adds a member if the recorder can have seen it, and otherwise the members that use it. */
  function follow(home: string, member: Member, label?: string): void {
    if (seen.size === seen.add(member).size) return;
    const { name, kind } = member;
    const wasRecorded = isTemplate(home) ? wasTemplateRecorded(home) : wasMethodRecorded(home, name);
    // Without the recorded version, a method that no test ran may be new, or may have run at load time.
    if (!wasRecorded && isDef(member) && !factsThen(home)) coveredCode.symbols.push({ file: home, name });
    if (graph.nodeOf(home).runnable) coveredCode.tests.push(home);
    else if (isTemplate(home) && wasRecorded) coveredCode.symbols.push({ file: home, name: '' });
    else if (isDef(member) && wasRecorded) coveredCode.symbols.push({ file: home, name, label });
    else if (
      kind === 'body' ||
      member.macro ||
      (kind === 'method' ? isCalledImplicitly(home, member) : isComputed(member))
    )
      coveredCode.wide.push(home);
    else followUsers(home, member);
  }

  /** Whether Ruby, a framework or a mass assignment may call a method, or it overrides a column or a gem's method. */
  function isCalledImplicitly(home: string, member: Member): boolean {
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
    // Other classes may have a constant of the same name, so only the dependents of its file are searched.
    const mayUse = (each: string) =>
      member.kind !== 'constant' || each === home || graph.edges(each).some(({ to }) => to === home);
    const users = after.mentioning('ruby', names).filter(mayUse);
    for (const user of users) {
      const facts = rubyFactsIn(after, user);
      if (facts) for (const each of membersNaming(facts, names)) follow(user, each);
    }
    // An old constant that no code names may be looked up by a computed name.
    if (member.kind === 'constant' && users.length === 0 && old?.members.some(({ name }) => name === member.name))
      coveredCode.wide.push(home);
    const source = member.kind === 'method' ? read(home) : undefined;
    const type = source?.classNamed(source.ownerOf(member));
    const [own, inherited] = [type?.own ?? [], type?.inherited() ?? []];
    // A computed `send` or a parent class may call it, or `method_missing` may have handled its name before.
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

  /**
   * A caller that already named the method has at most new conditions, so it never selects every test that loads it.
   */
  function followCaller(home: string, member: Member, method: string): void {
    const then = factsThen(home);
    const isSame = ({ name, kind }: Member) => name === member.name && kind === member.kind;
    if (!then || !membersNaming(then, namesFor(method)).some(isSame)) follow(home, member);
    else if (isTemplate(home) || isDef(member))
      coveredCode.symbols.push({ file: home, name: isTemplate(home) ? '' : member.name, isCaller: true });
  }

  /** Code that has changed since the recording may make other tests reach these methods. */
  function followNewCallers(names: string[]): void {
    const known = new Set(names);
    for (let step = 0, level = names; step < MAX_CALLER_DEPTH && level.length > 0; step++) {
      const next: string[] = [];
      for (const name of level) {
        const users = after.mentioning('ruby', namesFor(name));
        const isCommon = users.length > MAX_MENTIONS;
        for (const user of users) {
          if (after.nodeOf(user).runnable || (isCommon && recorded.isCurrent(user))) continue;
          const facts = rubyFactsIn(before, user) ?? rubyFactsIn(after, user);
          if (!facts) continue;
          const changed = recorded.isCurrent(user) ? [] : differing(facts, factsThen(user));
          for (const caller of membersNaming(facts, namesFor(name))) {
            if (changed.includes(caller) && (step === 0 || !isCommon)) followCaller(user, caller, name);
            if (isCommon || caller.kind !== 'method' || known.has(caller.name)) continue;
            known.add(caller.name);
            next.push(caller.name);
          }
        }
      }
      level = next;
    }
  }

  if (isTemplate(file)) {
    if (!recorded.isCurrent(from ?? file) && !wasTemplateRecorded(file)) return { ...coveredCode, wide: [file] };
    coveredCode.symbols.push({ file: from ?? file, name: '' });
    const renderers = graph
      .dependents(file)
      .filter(({ from: user }) => !recorded.isCurrent(user) && !graph.nodeOf(user).runnable);
    for (const { from: user } of renderers) {
      const facts = rubyFactsIn(before, user);
      if (facts) for (const member of differing(facts, factsThen(user))) follow(user, member);
    }
    return { ...coveredCode, isNear: status !== 'modified' };
  }
  const named = now && symbols && membersCalled(symbols, now);
  if ((status !== 'modified' && !named) || !old || !now || old.problem || now.problem)
    return { ...coveredCode, wide: [file] };
  // Declarations such as `helper_method` are not part of any member's hash.
  if (String(old.declarations.map(([key]) => key)) !== String(now.declarations.map(([key]) => key)))
    coveredCode.wide.push(file);
  const changed = named ?? [...differing(now, old), ...differing(old, now)];
  for (const member of changed) {
    const label = `${ownerName(now, member.owner)}${member.singleton ? '.' : '#'}${member.name}`;
    follow(file, member, now.members.includes(member) ? label : undefined);
  }
  if (recorded.isStale()) followNewCallers([...new Set(changed.filter(isDef).map(({ name }) => name))]);
  return coveredCode;
}
