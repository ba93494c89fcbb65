import { describe, expect, test } from 'vitest';
import { CORE, core, HUB, hub, jsHub, rubyHub } from './support/projects.js';
import { at, createRepo, hasProgram, temporaryFolder } from './support/repo.js';
import { published, push } from './support/situations.js';

const NAMES = ['a b', 'café', `it's "x"`, 'line\nbreak', '-rf', '\x1b[31mred', '$(touch pwned)', 'back\\slash'];

test('odd names stay text in the report', () => {
  const users = NAMES.map((name) => [`${name}.ts`, "import { core } from './src/core'; core();"]);
  const repo = createRepo({ ...jsHub(0), ...Object.fromEntries(users) }).stage({ [CORE]: core(2) });
  expect(repo.json(['check', '--staged']).affected.map(({ file }) => file)).toEqual(
    users.map(([file]) => file).toSorted(),
  );
  const { stdout } = repo.kaskd(['check', '--staged', '--verbose']);
  expect(stdout).toContain('line\\x0abreak.ts');
  expect(stdout).not.toContain('\x1b');
});

test.skipIf(!hasProgram('bash'))('the command that a push prints gives the runner each name whole', () => {
  const repo = published({ '.kaskdrc.json': { testCommands: { js: ['printf', '%s\\0'] } } });
  // A push prints the runner's command only while it is short.
  for (const tests of [NAMES.slice(0, 3), NAMES.slice(3, 6), NAMES.slice(6)].map((some) =>
    some.map((name) => `${name}.test.js`),
  )) {
    const { stderr } = push(repo.commit(Object.fromEntries(tests.map((file) => [file, '']))));
    const { stdout } = repo.run('bash', ['-c', /Run these (.*)/.exec(stderr)[1]]);
    expect(
      stdout
        .split('\0')
        .slice(0, -1)
        .map((path) => path.replace('./', ''))
        .toSorted(),
    ).toEqual(tests.toSorted());
  }
  expect(repo.git('status', '--short')).toBe('');
});

const ENCODINGS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

describe.each(Object.entries(ENCODINGS))('%s', (_, encode) => {
  const files = {
    ...rubyHub(1),
    ...jsHub(1),
    'app/services/late.rb': '# Café\nclass Late\n  A = "é"\n  B = Hub\nend\n',
    'src/late.ts': "const a = 'é';\nimport '@/core';\n",
    'tsconfig.json': '{\n// Café\n"compilerOptions": { "paths": { "@/*": ["./src/*"], } } }\n',
    '.kaskdrc.json': '{\n// Café\n"ignore": ["src/user0.ts",],\n}\n',
  };
  test('gives the graph of clean sources and configs', () => {
    const graphOf = (save) => {
      const saved = Object.fromEntries(Object.entries(files).map(([file, text]) => [file, save(text)]));
      return { ...at(temporaryFolder()).write(saved).json(['graph']), generatedAt: '' };
    };
    const graph = graphOf(encode);
    expect(graph.edges.map(({ line }) => line)).toEqual([4, 3, 2]);
    expect(graph).toEqual(graphOf(String));
  });
});

test.each([
  ['conflict markers in Ruby', HUB, `<<<<<<< a\n${hub(1)}=======\n${hub(2)}>>>>>>> b\n`, /conflict markers at line 1/],
  ['conflict markers in JS', CORE, `<<<<<<< a\n${core(1)}=======\n${core(2)}>>>>>>> b\n`, /conflict markers at line 1/],
  ['binary content', CORE, Buffer.from([1, 2, 0, 0, 255]), /not a text file/],
  ['a huge bundle', CORE, `${core()}${'var a=1;'.repeat(300_000)}`, /larger than 2 MiB/],
  [
    'deep brackets in JS',
    CORE,
    `x = ${'('.repeat(10_000)}[${'['.repeat(10_000)}${']'.repeat(10_000)}]${')'.repeat(10_000)}`,
    /nested/,
  ],
  ['a long chain in JS', CORE, `x = a${' + a'.repeat(10_000)}`, /nested/],
  ['deep JSX', 'src/a.jsx', `x = ${'<a>'.repeat(10_000)}${'</a>'.repeat(10_000)}`, /nested/],
  ['a deep type', CORE, `type A = ${'B<'.repeat(10_000)}C${'>'.repeat(10_000)}`, /nested/],
  ['deep brackets in Ruby', HUB, `${'['.repeat(10_000)}${']'.repeat(10_000)}`, /nested/],
  ['a long chain in Ruby', HUB, `a${'.b'.repeat(10_000)}`, /nested/],
  ['a long sum of strings in Ruby', HUB, `require "a"${' + "b"'.repeat(3000)}`, /nested/],
  ['a long constant path in Ruby', HUB, `A${'::B'.repeat(10_000)}`, /nested/],
])('a file with %s is named, and still reaches its users', (_, file, content, reason) => {
  const repo = createRepo({ ...rubyHub(3), ...jsHub(3) }).stage({ [file]: content });
  const { count, unanalyzed } = repo.json(['check', '--staged']);
  expect(unanalyzed).toEqual([{ file, reason: expect.stringMatching(reason) }]);
  expect(count).toBe(file.endsWith('.jsx') ? 0 : 3);
});

test.each([3, 12])('a packed file of %i MiB is named, and the files beside it are read', (mebibytes) => {
  const repo = createRepo(jsHub(3)).commit({ [CORE]: core(2), 'src/huge.js': ';'.repeat(mebibytes * 2 ** 20) });
  repo.git('repack', '-adq');
  expect(repo.json(['check', '--base', 'HEAD~'])).toMatchObject({
    count: 3,
    unanalyzed: [{ file: 'src/huge.js', reason: 'larger than 2 MiB' }],
  });
});

test('a minified bundle below the limit is read', () => {
  const repo = createRepo(jsHub(1)).stage({
    [CORE]: core(2) + 'function f(a){return a?a.b(1):[a]};'.repeat(20_000).replace(/f(?=\()/g, (_, n) => `f${n}`),
  });
  expect(repo.json(['check', '--staged'])).toMatchObject({ count: 1, unanalyzed: [] });
});
