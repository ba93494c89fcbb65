// The edges that a Ruby test gets by convention: to the file that it is named after, and to factories and fixtures.
import { tableize } from 'inflection';
import { baseNameOf } from '../../../graph/paths.js';
import type { Declarations, Snapshot } from '../../../graph/snapshot.js';
import type { RubyFacts } from '../facts.js';
import { viewNameOf } from '../files.js';
import { singularsOf } from '../model/inflect.js';
import { filesOfFirst } from '../model/references/resolver.js';
import { camelize } from '../names.js';

/** `packs/a/spec/services/b/c_spec.rb` is in the project `packs/a/`, and about `services/b/c`. */
const TEST_PATH = /^(.*?\/)??(?:spec|tests?)\/(?:(.*)_(?:spec|test)|(.*\/)?(?:test|spec)_([^/]*))\.rb$/s;
const THROUGH_CONTROLLER = /^(requests?|integration|functional|system|features|api)\//;

/** The files that a test is named after. The whole path must match, so `billing/create_spec.rb` is not about `Admin::Create`. */
export function subjectsOf(test: string, snapshot: Snapshot): string[] {
  const match = TEST_PATH.exec(test);
  if (!match) return [];
  const [, project = '', suffixed, folder = '', prefixed] = match;
  const path = suffixed ?? `${folder}${prefixed}`;
  const withoutKind = path.slice(path.indexOf('/') + 1);
  const controller = THROUGH_CONTROLLER.test(path)
    ? withoutKind.replace(/(_controller|_request)?$/, '_controller')
    : undefined;

  const files = [
    `app/${path}.rb`,
    `lib/${path}.rb`,
    `${path}.rb`,
    `${path}.rake`,
    `lib/${path}.rake`,
    `lib/${path.replace(/^lib\/|_(rake|tasks?)$/g, '')}.rake`,
  ];
  if (controller) files.unshift(`app/controllers/${controller}.rb`);
  const found = files
    .map((file) => project + file)
    .filter((file) => !['test', undefined].includes(snapshot.roleOf(file)));
  if (found.length > 0) return [...new Set(found)];
  if (path.startsWith('views/')) return snapshot.filesDeclaring(`view:${viewNameOf(path)}`);
  const names = controller ? [controller] : [path, withoutKind, withoutKind.replace(/^concerns\//, '')];
  return filesOfFirst(names.map(camelize), snapshot);
}

export const definesFactories = ({ declarations }: RubyFacts): boolean =>
  declarations.some(([key]) => key.startsWith('factory:'));

/** In a factory, a bare `author` builds the factory of that name. */
export function implicitFactories(facts: RubyFacts, snapshot: Snapshot): string[] {
  const names = definesFactories(facts) ? facts.members.flatMap(({ namesOnSelf }) => namesOnSelf) : [];
  return [...new Set(names.flatMap((name) => snapshot.filesDeclaring(`factory:${name}`)))];
}

const ANY_FIXTURE_SET = 'fixture sets';

/** `users(:one)` depends on the fixture set and its model. `User.count` depends on the set. */
export function fixturesOf({ members, references }: RubyFacts, snapshot: Snapshot): string[] {
  if (!snapshot.isDeclared(ANY_FIXTURE_SET)) return [];
  const setOf = (name: string) => snapshot.filesDeclaring(`fixture:${name}`);
  const called = [...new Set(members.flatMap(({ namesOnSelf }) => namesOnSelf))].filter(
    (name) => setOf(name).length > 0,
  );
  const paths = called.flatMap((name) => setOf(name).slice(0, 1));
  const models = paths.flatMap((path) =>
    filesOfFirst(singularsOf(path.replace(/.*\/fixtures\/|\.yml$/gs, ''), snapshot).map(camelize), snapshot),
  );
  const tables = references
    .filter(({ kind }) => kind === 'constant')
    .map(({ name }) => tableize(name.replaceAll('::', '')));
  return [...new Set([...[...called, ...tables].flatMap(setOf), ...models])];
}

/**
 * `test/fixtures/admin/users.yml` declares the fixture set `admin_users`. Every fixture also declares its file name.
 */
export function fixtureDeclarations(file: string): Declarations | undefined {
  const path = /(?:^|\/)(?:test|spec)\/fixtures\/(.*)/s.exec(file)?.[1];
  if (path === undefined) return undefined;
  const sets = path.endsWith('.yml') ? [ANY_FIXTURE_SET, `fixture:${path.slice(0, -4).replaceAll('/', '_')}`] : [];
  return new Map([...sets, `fixture file:${baseNameOf(path)}`].map((key) => [key, []]));
}
