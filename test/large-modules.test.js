// A large module is parsed only where it differs from its last version. No result may show that.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRepo, temporaryFolder } from './support/repo.js';

const BIG = 'src/big.ts';
const PADDING = `/* ${'é filler\n'.repeat(2500)} */`;

const OTHERS = {
  'src/rates.ts': 'export const rate = () => 1;\nexport const fee = () => 2;\n',
  'src/lazy.ts': 'export const later = 1;\n',
  'src/total.ts': "import { total } from './big';\nexport const a = () => total();\n",
  'src/half.ts': "import { half } from './big';\nexport const b = () => half(1);\n",
  'src/wrapped.ts': "import { wrapped } from './big';\nexport const e = () => wrapped();\n",
  'src/open.ts': "import { Bill } from './big';\nexport const c = (bill: Bill) => bill.openBill();\n",
  'src/shut.ts': "import { Paper } from './big';\nexport const d = (paper: Paper) => paper.shutPaper();\n",
};

const PARTS = {
  imports: "import { rate } from './rates';",
  top: '',
  total: 'export function total() { return rate() + fee(); }',
  half: 'export const half = function (n: number) { return n / 2; };',
  wrapped: 'export const wrapped = Object.freeze(() => { return rate(); });',
  load: "export function load() {\n  return import('./lazy');\n}",
  bill: 'export class Bill {\n  openBill() { return this.sum(); }\n  sum() { return total(); }\n}',
  paper: 'export class Paper {\n  shutPaper() { return 1; }\n}',
};

const EDITS = {
  'a body': { half: 'export const half = (n: number) => { return n * 0.5; };' },
  'a wrapped body': { wrapped: 'export const wrapped = Object.freeze(() => { return half(2); });' },
  'a parameter': { half: 'export const half = (n: number, up = false) => { return up ? n : n / 2; };' },
  'an import that an unchanged body names': { imports: "import { rate, fee } from './rates';" },
  'lines above a dynamic import': { top: '\n\n\n' },
  'a function that is also in a comment': { top: `// ${PARTS.total}`, total: 'export const total = () => 3;' },
  'a function that is also in a string': { top: `export const text = \`${PARTS.total}\`;` },
  'methods that change class': {
    bill: 'export class Bill {\n  openBill() { return 1; }\n}',
    paper: 'export class Paper {\n  shutPaper() { return this.sum(); }\n  sum() { return total(); }\n}',
  },
  'a function that is now bound': { half: 'export const half = function (n: number) { return n / 2; }.bind(rate);' },
  'an overload': { total: `export function total(): number;\n${PARTS.total}` },
  'a syntax error': { top: 'const = ;' },
};

/** Only the scan of a long function is kept. */
const lengthened = (code) => code.replaceAll('return ', `/* ${'long '.repeat(30)}*/ return `);

const bigWith = (...edits) => lengthened([...Object.values(Object.assign({}, PARTS, ...edits)), PADDING].join('\n'));

const QUESTIONS = [['check'], ['graph'], ['blast', 'src/rates.ts#fee']];

/** A run that starts with no cache parses each version whole. */
function answersOf(repo, env) {
  return QUESTIONS.map((args) => ({ ...repo.json(args, { env }), generatedAt: '' }));
}

function expectSameAsUncached(repo) {
  const answers = answersOf(repo);
  expect(answers).toEqual(answersOf(repo, { KASKD_CACHE_DIR: temporaryFolder() }));
  return answers;
}

function warmRepo() {
  const repo = createRepo({ ...OTHERS, [BIG]: bigWith() });
  repo.json(['graph']);
  return repo;
}

test.each(Object.keys(EDITS))('%s gives what a whole parse gives', (name) => {
  const [check] = expectSameAsUncached(warmRepo().write({ [BIG]: bigWith(EDITS[name]) }));
  expect(check.changed.map(({ file }) => file)).toEqual([BIG]);
});

test('an edit to one function reaches its users alone', () => {
  const { affected } = warmRepo()
    .write({ [BIG]: bigWith(EDITS['a body']) })
    .json(['check']);
  expect(affected.map(({ file }) => file)).toEqual(['src/half.ts']);
});

test('a name in an unchanged body means what is imported now', () => {
  const repo = warmRepo().write({ [BIG]: bigWith(EDITS['an import that an unchanged body names']) });
  expect(repo.json(['blast', 'src/rates.ts#fee']).affected).toEqual(['src/big.ts', 'src/open.ts', 'src/total.ts']);
});

test('what was kept of each version serves for the next', () => {
  const repo = warmRepo();
  const sound = Object.values(EDITS).filter((edit) => edit !== EDITS['a syntax error']);
  let reached = 0;
  for (const edits of fc.sample(fc.subarray(sound, { minLength: 1, maxLength: 3 }), { seed: 1, numRuns: 4 })) {
    reached += expectSameAsUncached(repo.write({ [BIG]: bigWith(...edits) }))[0].count;
    repo.commit();
  }
  expect(reached).toBeGreaterThan(3);
});
