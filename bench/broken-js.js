// Renames or removes one export or class member at a time, or adds a required parameter: is each other file in which
// tsc finds a new error named as broken? See docs/measurements/broken.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, git, percent, shuffled } from './support/command.js';
import { engine } from './support/engine.js';

const usage = 'node bench/broken-js.js PATH [--project TSCONFIG] [--samples N] [--seed N]';
const {
  root: original,
  project,
  samples,
  seed,
} = benchArguments(usage, { project: 'tsconfig.json', samples: '100', seed: '1' });
const root = scratchCheckout(original);
const { classify } = engine.openProject({ root });
const pathOf = (source) => relative(root, source.fileName);
const roleOf = (source) => (pathOf(source).startsWith('..') ? undefined : classify(pathOf(source)).role);

const configHost = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
const config = ts.getParsedCommandLineOfConfigFile(join(root, project), { noEmit: true }, configHost);
const host = ts.createCompilerHost(config.options, true);
const parse = host.getSourceFile;
const parsed = new Map();
host.getSourceFile = (path, ...rest) => parsed.get(path) ?? parsed.set(path, parse(path, ...rest)).get(path);
const rootNames = git(root, 'ls-files')
  .split('\n')
  .map((file) => join(root, file))
  .filter((path) => config.fileNames.includes(path));
let program;
const compile = () => (program = ts.createProgram({ rootNames, options: config.options, host, oldProgram: program }));
const ownFiles = () => program.getSourceFiles().filter((source) => ['source', 'test'].includes(roleOf(source)));

const has = (node, keyword) => node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind[keyword]);

/** The named exports, and the members of exported classes that other files may use. */
function targetsIn(source) {
  return source.statements.flatMap((statement) => {
    const declaration = statement.declarationList?.declarations[0] ?? statement;
    const isNamed = has(statement, 'ExportKeyword') && !has(statement, 'DefaultKeyword');
    const members = ts.isClassDeclaration(statement)
      ? statement.members.filter((each) => !has(each, 'PrivateKeyword'))
      : [];
    const all = [...(isNamed ? [[declaration, statement]] : []), ...members.map((member) => [member, member])];
    return all.flatMap(([node, whole]) => {
      const name = ts.isConstructorDeclaration(node) ? statement.name : node.name;
      return name && ts.isIdentifier(name) ? { file: pathOf(source), name: name.text, node, whole } : [];
    });
  });
}

/** Each gives the span to replace and its new text, if it applies. */
const MUTATIONS = {
  rename: ({ node }) => node.name && [node.name.end, node.name.end, 'Renamed'],
  remove({ node, whole }) {
    const start = whole.getStart();
    return node.name && [start, ts.isClassElement(node) ? whole.end : start + 'export'.length, ''];
  },
  'add a parameter'({ node }) {
    const callable = node.initializer && !node.type ? node.initializer : node;
    if (!ts.isFunctionLike(callable) || !callable.body || ts.isAccessor(callable)) return undefined;
    const { parameters } = callable;
    if (callable.getSourceFile().text[parameters.pos - 1] !== '(') return undefined;
    const last = parameters.findLast((each) => !each.questionToken && !each.initializer && !each.dotDotDotToken);
    if (last) return [last.end, last.end, ', added: symbol'];
    return [parameters.pos, parameters.pos, parameters.length > 0 ? 'added: symbol, ' : 'added: symbol'];
  },
};

function save(file, text) {
  writeFileSync(join(root, file), text);
  parsed.delete(join(root, file));
}

async function withMutant({ file, edit: [start, end, replacement] }, work) {
  const text = readFileSync(join(root, file), 'utf8');
  save(file, text.slice(0, start) + replacement + text.slice(end));
  await work();
  save(file, text);
}

const namedByKaskd = () =>
  engine.analyse(engine.openProject({ root }), { kind: 'uncommitted' }, 'with tests', (analysis) => {
    return engine.verdictRules(analysis, analysis.project.config.prePush, true).broken;
  });

const errorsIn = (source) => program.getSemanticDiagnostics(source).map(({ code, start }) => `${code} ${start}`);
const first = compile();
// Binding gives each node its parent, which the mutations need.
first.getTypeChecker();
const targets = ownFiles()
  .filter((source) => roleOf(source) === 'source')
  .flatMap(targetsIn);
const baseline = new Map();

/** Only the files that spell the name, or that kaskd names, are checked: a full check for each mutant takes too long. */
function withNewErrors({ file, name }, named) {
  compile();
  const word = new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`);
  const suspects = ownFiles().filter(
    (source) => pathOf(source) !== file && (word.test(source.text) || named.has(pathOf(source))),
  );
  return suspects.flatMap((source) => {
    const errors = errorsIn(source);
    if (errors.length > 0 && !baseline.has(source))
      baseline.set(
        source,
        first.getSemanticDiagnostics(source).map(({ code, start }) => `${code} ${start}`),
      );
    const error = errors.find((each) => !baseline.get(source).includes(each));
    if (!error) return [];
    const [code, start] = error.split(' ');
    return {
      file: pathOf(source),
      where: `${pathOf(source)}:${source.getLineAndCharacterOfPosition(Number(start)).line + 1} TS${code}`,
    };
  });
}

for (const [kind, mutate] of Object.entries(MUTATIONS)) {
  const mutants = shuffled(targets, `${seed}${kind.length}`).map((target) => ({ ...target, edit: mutate(target) }));
  const totals = { mutants: 0, broken: 0, named: 0, certain: 0, extra: 0 };
  for (const mutant of mutants.filter(({ edit }) => edit).slice(0, Number(samples))) {
    await withMutant(mutant, async () => {
      const found = (await namedByKaskd()).filter(({ file }) => file !== mutant.file);
      const named = new Set(found.map(({ file }) => file));
      const broken = withNewErrors(mutant, named);
      const missed = broken.filter(({ file }) => !named.has(file));
      const extra = [...named].filter(
        (file) => program.getSourceFile(join(root, file)) && !broken.some((each) => each.file === file),
      );
      totals.mutants++;
      totals.broken += broken.length;
      totals.named += broken.length - missed.length;
      totals.certain += broken.filter(({ file }) =>
        found.some((each) => each.file === file && each.certainty === 'certain'),
      ).length;
      totals.extra += extra.length;
      const notes = [...missed.map(({ where }) => `MISSED ${where}`), ...extra.map((file) => `NO ERROR IN ${file}`)];
      if (notes.length > 0) console.log(`${kind} ${mutant.file} ${mutant.name}: ${notes.join(', ')}`);
    });
  }
  const { mutants: count, broken, named, certain, extra } = totals;
  console.log(
    `${kind}: ${count} mutants broke ${broken} files; ${named} named (${percent(named, broken)}), ${certain} as certain; ${extra} named without an error`,
  );
}
