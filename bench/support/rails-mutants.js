// Edits that break one method, view, constant, macro or memoised value of a Rails app.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as prism from '@ruby/prism';

const parse = await prism.loadPrism();
const RAISE = "raise('broken')";
const NO_MACRO = /^(private|protected|public|require\w*|module_function|private_\w+)$/;

function nodesBelow(root) {
  const nodes = [root];
  for (const node of nodes) nodes.push(...node.childNodes().filter(Boolean));
  return nodes;
}

function inRuby(root, file, executed) {
  const bytes = readFileSync(join(root, file));
  const lineOf = ({ location }) => bytes.toString('latin1', 0, location.startOffset).split('\n').length;
  const edit = (kind, node, { startOffset, length }, text) => {
    const isHeredoc = bytes.toString('latin1', startOffset, startOffset + length).includes('<<');
    return isHeredoc ? [] : { kind, file, line: lineOf(node), start: startOffset, end: startOffset + length, text };
  };
  return nodesBelow(parse(bytes.toString()).value).flatMap((node) => {
    if (node instanceof prism.ConstantWriteNode) return edit('constant', node, node.value.location, 'nil');
    if (node instanceof prism.ClassNode && node.body instanceof prism.StatementsNode)
      return node.body.body
        .filter((call) => call instanceof prism.CallNode && !call.receiver && !NO_MACRO.test(call.name))
        .flatMap((call) => edit('macro', call, call.location, ''));
    const isRun = node instanceof prism.DefNode && executed.has(`${file}:${lineOf(node)}:${node.name}`);
    if (!isRun || !(node.body instanceof prism.StatementsNode)) return [];
    const memo = nodesBelow(node).find((each) => /^(Instance|Class)VariableOrWriteNode$/.test(each.constructor.name));
    return memo
      ? edit('memoised', node, memo.value.location, RAISE)
      : edit('method', node, { ...node.body.location, length: 0 }, `${RAISE}; `);
  });
}

/** Methods and views are taken from those that the trace shows to run. */
export function railsMutants(root, files, { tests }) {
  const all = (key) => new Set(Object.values(tests).flatMap((test) => Object.keys(test[key])));
  const [methods, views] = [all('methods'), all('views')];
  return files.flatMap((file) => {
    if (file.endsWith('.rb')) return inRuby(root, file, methods);
    const isView = file.endsWith('.erb') && views.has(file);
    return isView ? { kind: 'view', file, line: 1, start: 0, end: 0, text: `<% ${RAISE} %>` } : [];
  });
}

export const withEdits = (bytes, edits) =>
  edits
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (now, { start, end, text }) => Buffer.concat([now.subarray(0, start), Buffer.from(text), now.subarray(end)]),
      bytes,
    );
