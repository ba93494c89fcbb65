// Edits to JS and TS that few users can notice: styles, error paths, extracted functions and entries of a registry.
import { describe, expect, test } from 'vitest';
import { reached } from './support/reach.js';
import { createRepo } from './support/repo.js';

const USERS = {
  'plain.tsx': "import { a } from './a'; export const plain = () => a();",
  'catching.tsx': "import { a } from './a'; export function f() { try { a(); } catch { report(); } }",
  'far.tsx': "import { plain } from './plain'; export const far = () => plain();",
};
const ALL = ['catching', 'far', 'plain'];

function verdictOf(old, now, files = {}) {
  const repo = createRepo({ ...USERS, ...files, 'a.tsx': old }).stage({ 'a.tsx': now });
  const { affected, causes } = repo.json(['check', '--staged']);
  return [affected.map(({ file }) => file.split('.')[0]).toSorted(), causes[0]?.kind];
}

const edited = (source) => verdictOf(source, source.replace('OLD', 'NEW'));

describe('a style', () => {
  test.each([
    'styled.a`top: OLD;`',
    'styled(Link).attrs({ rel: 1 })<Props>`top: ${(props) => props.OLD};`',
    'css`top: OLD;`',
    'keyframes`from { top: OLD; }`',
    "styled.a({ top: 'OLD' })",
    "StyleSheet.create({ box: { top: 'OLD' } })",
  ])('in %s reaches its importers, and stops there', (code) => {
    expect(edited(`export const a = ${code};`)).toEqual([['catching', 'plain'], 'style']);
  });

  test.each([
    'const Box = styled.a`top: OLD;`; export const a = () => <Box />;',
    'export const a = () => <b className="OLD" />;',
    "export const a = ({ on }) => <b style={{ top: on ? 'OLD' : 0 }} iconClassName='c' />;",
  ])('in %s reaches nothing', (source) => expect(edited(source)[0]).toEqual([]));

  test.each([
    'export const a = sql`select OLD`;',
    "export const a = styled.a.attrs({ href: 'OLD' })`top: 0;`;",
    'export const a = () => <a className="c" href="OLD" />;',
  ])('is not %s', (source) => expect(edited(source)[0]).toEqual(ALL));
});

describe('an error path', () => {
  test.each([
    "throw new Error('OLD');",
    "if (b) { log('OLD'); throw b; }",
    "try { run(); } catch { log('OLD'); }",
    "return run().catch(() => log('OLD'));",
  ])('in %s reaches the callers that catch', (body) => {
    expect(edited(`export function a(b) { ${body} }`)).toEqual([['catching'], 'error path']);
  });

  test.each([
    'if (b > OLD) throw b;',
    "if (b) { if (c) return 'OLD'; throw b; }",
    "try { run('OLD'); } catch { log(); }",
  ])('is not %s', (body) => expect(edited(`export function a(b) { ${body} }`)[0]).toEqual(ALL));
});

describe('an extracted function', () => {
  const OLD = 'export function a(b) { check(b); log(b); const sum = b.net + b.tax; return sum * 2; }';

  test.each([
    'const add = (c) => c.net + c.tax; export function a(b) { check(b); log(b); const sum = add(b); return sum * 2; }',
    'function note(c) { check(c); log(c); } export function a(b) { note(b); const sum = b.net + b.tax; return sum * 2; }',
    'function rest(b) { const sum = b.net + b.tax; return sum * 2; } export function a(b) { check(b); log(b); return rest(b); }',
    'function add(b) { log(b); return b.net + b.tax; } export function a(b) { check(b); const sum = add(b); return sum * 2; }',
  ])('reaches nothing: %s', (now) => expect(verdictOf(OLD, now)[0]).toEqual([]));

  test.each([
    'const add = (c) => c.net - c.tax; export function a(b) { check(b); log(b); const sum = add(b); return sum * 2; }',
    'function rest(b) { const sum = b.net + b.tax; return sum * 2; } export function a(b) { check(b); log(b); rest(b); }',
    'const add = async (c) => c.net + c.tax; export function a(b) { check(b); log(b); const sum = add(b); return sum * 2; }',
  ])('that behaves otherwise is an edit: %s', (now) => expect(verdictOf(OLD, now)[0]).toEqual(ALL));
});

describe('one plugin', () => {
  const others = (count) => Array.from({ length: count }, (_, at) => `other${at}`);
  const reachedThrough = (registry) => {
    const files = { ...USERS, 'plugin.ts': 'export const plugin = () => 1; start(1);', 'a.tsx': registry };
    const edit = registry.includes('{ plugin }') ? ['=> 1', '=> 2'] : ['start(1)', 'start(2)'];
    return reached(files, { 'plugin.ts': files['plugin.ts'].replace(...edit) });
  };
  const taking = (code) => `import { plugin } from './plugin'; const all = ${code}; export const a = () => run(all);`;

  test.each([
    (count) => taking(`[plugin, ${others(count)}]`),
    (count) => taking(`{ plugin, ${others(count)} }`),
    (count) => `${['./plugin', ...others(count)].map((name) => `import '${name}';`).join('')} export const a = 1;`,
  ])('of many reaches its registry alone, and one of few reaches its users too (%#)', (registry) => {
    expect(reachedThrough(registry(7))).toEqual(['a.tsx']);
    expect(reachedThrough(registry(2))).toContain('far.tsx');
  });
});

test('an edit to one entry of a long list of plugins reaches the direct callers, and stops there', () => {
  const listing = (count) => `const all = [define('OLD'), ${'define(1),'.repeat(count)}]; export const a = () => all;`;
  expect(edited(listing(7))).toEqual([['catching', 'plain'], 'table entry']);
  expect(edited(listing(2))[0]).toEqual(ALL);
});

test('a new import reaches no further than the edit that uses it', () => {
  const repo = createRepo({ ...USERS, 'a.tsx': "export function a() { throw new Error('no'); }" }).stage({
    'errors.ts': 'export class Refused extends Error {}',
    'a.tsx': "import { Refused } from './errors'; export function a() { throw new Refused(); }",
  });
  expect(repo.json(['check', '--staged']).affected.map(({ file }) => file)).toEqual(['catching.tsx']);
});

test('an `export *` that gives way to another reaches the users of the names that differ', () => {
  const files = { 'one.ts': 'export const a = 1;', 'same.ts': 'export const a = 1;', 'two.ts': 'export const a = 2;' };
  expect(verdictOf("export * from './one';", "export * from './same';", files)[0]).toEqual([]);
  expect(verdictOf("export * from './one';", "export * from './two';", files)[0]).toEqual(ALL);
});

test('a purity hint belongs to the declaration after it', () => {
  const source = 'export function b() {} export function a() {}';
  expect(verdictOf(source, `/*#__NO_SIDE_EFFECTS__*/ ${source}`)[0]).toEqual([]);
});

test('a computed URL with no extension does not count the modules below it, and still selects their tests', () => {
  const repo = createRepo({
    'libs/a/sum.js': 'export const sum = 1;',
    'names.js': 'export const at = (name) => new URL(`./libs/${name}`, import.meta.url);',
    'names.test.js': "import { at } from './names.js'; test('it', at);",
  }).stage({ 'libs/a/sum.js': 'export const sum = 2;' });
  expect(repo.json(['check', '--staged']).affected).toEqual([]);
  expect(JSON.stringify(repo.json(['tests', '--staged']).tests)).toContain('names.test.js');
});

describe('one property of an object', () => {
  const users = {
    'taking.ts': "import db from './db'; export function f() { const { save } = db; save(); }",
    'other.ts': "import db from './db'; export function f() { const { load } = db; load(); }",
    'rest.ts': "import db from './db'; export function f() { const { load, ...more } = db; run(more); }",
  };
  const affectedBy = (files, file, source, now = source.replace('OLD', 'NEW')) =>
    createRepo({ ...files, [file]: source })
      .stage({ [file]: now })
      .json(['check', '--staged'])
      .affected.map(({ name }) => name.split('.')[0])
      .toSorted();

  test.each([
    'function save() { return OLD; } function load() {} export default { ...base, save, load };',
    'const db = Object.freeze({ save: () => OLD, load() {} }); export default db;',
  ])('reaches the code that destructures it: %s', (source) => {
    expect(affectedBy(users, 'db.ts', source)).toEqual(['rest', 'taking']);
  });

  test('of a message catalogue reaches the files that spell it, past the hook that hands the catalogue on', () => {
    const page = (key) => `import { useLabels } from './hook'; export const f = () => useLabels().labels.${key};`;
    const files = {
      'hook.ts': "import { labels } from './labels'; export const useLabels = () => ({ labels });",
      'saving.ts': page('save'),
      'loading.ts': page('load'),
    };
    const source = "export const labels = defineMessages({ save: { id: 'OLD' }, load: { id: 'b' } });";
    expect(affectedBy(files, 'labels.ts', source)).toEqual(['hook', 'saving']);
    expect(affectedBy(files, 'labels.ts', source, source.replace("save: { id: 'OLD' },", ''))).toEqual([
      'hook',
      'saving',
    ]);
  });
});
