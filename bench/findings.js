// Lists what the checks find in a repository's last commits. Commits that landed mostly work, so each finding needs
// reading. With --misspell, it misspells one name of each kind in a commit's added Ruby lines, and counts how many are
// found. See docs/measurements/broken.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as prism from '@ruby/prism';
import { benchArguments, git, percent, scratchFolder, shuffled } from './support/command.js';
import { eachCommit, engine } from './support/engine.js';

const usage = 'node bench/findings.js PATH [--commits N] [--from REF] [--misspell SEED]';
const { root, commits, from, misspell } = benchArguments(usage, { commits: '300', from: 'HEAD', misspell: '' });
const range = { limit: Number(commits), from };

const findingsOf = (analysis) =>
  engine.brokenIn(analysis, engine.comparisonOf(analysis, analysis.changes, analysis.project.facts.getAll));

async function listFindings() {
  const withFinding = { certain: 0, likely: 0 };
  const total = await eachCommit(root, range, 'code', (analysis, commit) => {
    const found = findingsOf(analysis);
    for (const certainty of new Set(found.map((each) => each.certainty))) withFinding[certainty]++;
    for (const { certainty, check, file, line, symbol, reason } of found.slice(0, 4))
      console.log(`${commit.slice(0, 10)} ${certainty} ${check} ${file}:${line} ${symbol} ${reason}`);
    if (found.length > 4) console.log(`${commit.slice(0, 10)} and ${found.length - 4} more`);
  });
  console.log(
    `Of ${total} commits, ${withFinding.certain} have a certain finding and ${withFinding.likely} a likely one.`,
  );
}

/** The kind of name that a node has, and where that name is. */
function nameOf(node) {
  if (node instanceof prism.ConstantReadNode) return ['constant', node.location];
  if (node instanceof prism.ConstantPathNode) return ['constant in a namespace', node.nameLoc];
  if (node instanceof prism.LocalVariableReadNode) return ['local variable', node.location];
  if (!(node instanceof prism.CallNode) || !node.messageLoc) return [];
  if (!node.receiver) return ['method on self', node.messageLoc];
  const isConstant = node.receiver instanceof prism.ConstantReadNode || node.receiver instanceof prism.ConstantPathNode;
  return [isConstant ? 'method on a constant' : 'method on another value', node.messageLoc];
}

function addedNames(commit, file, parse) {
  const hunks = git(root, 'show', '--format=', '-U0', commit, '--', file).matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))?/gm);
  const added = Array.from(hunks, ([, start, count = 1]) => [Number(start), Number(start) + Number(count)]);
  const bytes = Buffer.from(git(root, 'show', `${commit}:${file}`));
  const [names, pending] = [[], [parse(bytes.toString()).value]];
  for (const node of pending) {
    // The value of `total:` has no text of its own, and a definition's name is no reference.
    if (node instanceof prism.ImplicitNode) continue;
    pending.push(...node.childNodes().filter((child) => child && child !== node.constantPath));
    const [kind, { startOffset: at, length } = {}] = nameOf(node);
    if (!kind || !/^[A-Za-z]\w{4}/.test(bytes.toString('latin1', at, at + length))) continue;
    const line = bytes.toString('latin1', 0, at).split('\n').length;
    if (added.some(([start, end]) => start <= line && line < end)) names.push({ kind, file, line, bytes, at });
  }
  return names;
}

/** Drops a name's third letter, or swaps it with the fourth. */
function misspelt({ bytes, at }, swaps) {
  const letters = swaps && bytes[at + 2] !== bytes[at + 3] ? [bytes[at + 3], bytes[at + 2]] : [bytes[at + 3]];
  return Buffer.concat([bytes.subarray(0, at + 2), Buffer.from(letters), bytes.subarray(at + 4)]);
}

async function countMisspellings() {
  const [parse, folder, trials, counts] = [await prism.loadPrism(), scratchFolder(), [], new Map()];
  await eachCommit(root, range, 'code', ({ changes, changeSet, after }, commit) => {
    const isCode = ({ file }) => /\.(rb|rake)$/.test(file) && /source|service/.test(after.node(file)?.role);
    const names = shuffled(
      changes.filter(isCode).flatMap(({ file }) => addedNames(commit, file, parse)),
      misspell,
    );
    for (const name of new Map(names.map((each) => [each.kind, each])).values()) trials.push({ ...name, changeSet });
  });
  for (const [at, trial] of trials.entries()) {
    const path = join(folder, String(at));
    writeFileSync(path, misspelt(trial, at % 2 === 0));
    const oid = git(root, 'hash-object', '--no-filters', path).trim();
    const project = engine.openProject({ root });
    project.blobs.onDisk.set(oid, path);
    const changes = trial.changeSet.changes.map((each) => (each.file === trial.file ? { ...each, after: oid } : each));
    const changeSet = {
      base: trial.changeSet.base,
      edits: new Map(trial.changeSet.edits).set(trial.file, oid),
      changes,
    };
    const found = await engine.analyse(project, { kind: 'given', changeSet }, 'code', findingsOf);
    const certainty = found.find(({ file, line }) => file === trial.file && line === trial.line)?.certainty ?? 'missed';
    const count = counts.get(trial.kind) ?? { certain: 0, likely: 0, missed: 0 };
    counts.set(trial.kind, { ...count, [certainty]: count[certainty] + 1 });
    if (certainty === 'missed')
      console.error(
        `missed ${trial.kind}: ${trial.file}:${trial.line} ${/^\w+/.exec(trial.bytes.toString('latin1', trial.at))}`,
      );
  }
  for (const [kind, { certain, likely, missed }] of counts) {
    const total = certain + likely + missed;
    console.log(`${kind}: ${certain + likely} of ${total} (${percent(certain + likely, total)}), ${certain} certain`);
  }
}

await (misspell ? countMisspellings() : listFindings());
