// Renames or removes one export or class member at a time, or adds a required parameter: is each other file in which
// tsc finds a new error named as broken? See docs/measurements/broken.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { scratchCheckout } from './support/checkout.js';
import { benchArguments, git, percent, shuffled } from './support/command.js';
import { engine } from './support/engine.js';

const usage = 'node bench/broken-js.js PATH [--project TSCONFIG] [--samples N] [--seed N] [--only rename|remove|add]';
const {
  root: original,
  project,
  samples,
  seed,
  only,
} = benchArguments(usage, { project: 'tsconfig.json', samples: '100', seed: '1', only: '' });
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
      // To edit one of several overloads or accessors would leave the name in place.
      if (ts.isFunctionLike(node) && node.symbol.declarations.length > 1) return [];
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

/** Runs `work` while some mutants are written. */
async function withMutants(mutants, work) {
  const originals = mutants.map(({ file }) => [file, readFileSync(join(root, file), 'utf8')]);
  for (const { file, edit } of mutants.toSorted((a, b) => b.edit[0] - a.edit[0])) {
    const text = readFileSync(join(root, file), 'utf8');
    save(file, text.slice(0, edit[0]) + edit[2] + text.slice(edit[1]));
  }
  const result = await work();
  for (const [file, text] of originals) save(file, text);
  return result;
}

const namedByKaskd = () =>
  engine.analyse(engine.openProject({ root }), { kind: 'uncommitted' }, 'with tests', (analysis) => {
    return engine.verdictRules(analysis, analysis.project.config.prePush, true).broken;
  });

const first = compile();
// Binding gives each node its parent, which the mutations need.
first.getTypeChecker();
const targets = ownFiles()
  .filter((source) => roleOf(source) === 'source')
  .flatMap(targetsIn);
const originalOf = new Map(ownFiles().map((source) => [pathOf(source), source]));

const spells = (text, { name }) => new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`).test(text);

/** Without React installed, tsc says this once, in whichever file it checks first. */
const NO_JSX_RUNTIME = 2875;

/** An error is known by its code and the text of its line, which other mutants in the file do not move. */
const errorsIn = (someProgram, source) =>
  someProgram
    .getSemanticDiagnostics(source)
    .filter(({ code }) => code !== NO_JSX_RUNTIME)
    .map(({ code, start }) => {
      const { line } = source.getLineAndCharacterOfPosition(start);
      const [from, to] = source.getLineStarts().slice(line, line + 2);
      return { line: line + 1, text: `TS${code} ${source.text.slice(from, to).trim()}` };
    });

/** For each of the files, the errors that it did not have. */
function newErrors(files) {
  compile();
  const added = (file) => {
    const errors = errorsIn(program, program.getSourceFile(join(root, file)));
    const old = errors.length > 0 ? errorsIn(first, originalOf.get(file)).map(({ text }) => text) : [];
    return errors.filter(({ text }) => !old.includes(text) || !old.splice(old.indexOf(text), 1));
  };
  return new Map([...new Set(files)].map((file) => [file, added(file)]));
}

/**
 * A check is slow. So only the files that spell a name or that kaskd names are checked, for a batch of mutants at once.
 * Wherever that does not plainly agree with kaskd, the mutant is checked again alone.
 */
async function measure(batch) {
  const results = [];
  for (const mutant of batch) {
    const found = await withMutants([mutant], namedByKaskd);
    const isOther = (file) => file !== mutant.file && originalOf.has(file);
    const named = new Set(found.map(({ file }) => file).filter(isOther));
    const suspects = [...originalOf].filter(([file, { text }]) => named.has(file) || spells(text, mutant));
    results.push({ mutant, found, named, suspects: suspects.map(([file]) => file).filter(isOther) });
  }
  const together = await withMutants(batch, () => newErrors(results.flatMap(({ suspects }) => suspects)));
  const mayBeOf = (mutant, { text }) => spells(text, mutant) || !batch.some((other) => spells(text, other));
  for (const result of results) {
    const { mutant, named, suspects } = result;
    const agrees = (file) =>
      named.has(file)
        ? together.get(file).some(({ text }) => spells(text, mutant))
        : !together.get(file).some((error) => mayBeOf(mutant, error));
    const hasNamesake = batch.some((other) => other !== mutant && other.name === mutant.name);
    const disputed = suspects.filter((file) => (hasNamesake && named.has(file)) || !agrees(file));
    const alone = disputed.length > 0 ? await withMutants([mutant], () => newErrors(disputed)) : new Map();
    result.missed = [...alone].filter(([file, errors]) => errors.length > 0 && !named.has(file));
    result.extra = [...named].filter((file) => alone.get(file)?.length === 0);
  }
  return results;
}

const BATCH = 50;
for (const [kind, mutate] of Object.entries(MUTATIONS).filter(([name]) => name.startsWith(only))) {
  const all = shuffled(targets, `${seed}${Object.keys(MUTATIONS).indexOf(kind)}`).map((target) => ({
    ...target,
    edit: mutate(target),
  }));
  const mutants = all.filter(({ edit }) => edit).slice(0, Number(samples));
  const totals = { named: 0, certain: 0, missed: 0, extra: 0 };
  for (let at = 0; at < mutants.length; at += BATCH) {
    for (const { mutant, found, named, missed, extra } of await measure(mutants.slice(at, at + BATCH))) {
      const right = [...named].filter((file) => !extra.includes(file));
      const isCertain = (file) => found.some((each) => each.file === file && each.certainty === 'certain');
      totals.named += right.length;
      totals.certain += right.filter(isCertain).length;
      totals.missed += missed.length;
      totals.extra += extra.length;
      const title = `${kind} ${mutant.file} ${mutant.name}:`;
      for (const [file, [{ line, text }]] of missed) console.log(`${title} MISSED ${file}:${line} ${text}`);
      for (const file of extra) console.log(`${title} NO ERROR IN ${file}`);
    }
  }
  const { named, certain, missed, extra } = totals;
  console.log(
    `${kind}: ${mutants.length} mutants broke ${named + missed} files; ${named} named (${percent(named, named + missed)}), ${certain} as certain; ${extra} named without an error`,
  );
}
