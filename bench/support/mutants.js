// Every way to break one function of some files: it throws as soon as it is called.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as prism from '@ruby/prism';
import ts from 'typescript';

function functionStarts(path, text) {
  const starts = [];
  const visit = (node) => {
    if (ts.isFunctionLike(node) && node.body && ts.isBlock(node.body)) starts.push(node.body.statements.pos);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  return starts;
}

function methodStarts(tree, text) {
  const starts = [];
  const visit = (node) => {
    const isPlain = node instanceof prism.DefNode && node.endKeywordLoc && node.body instanceof prism.StatementsNode;
    if (isPlain) starts.push(Buffer.from(text).toString('utf8', 0, node.body.location.startOffset).length);
    for (const child of node?.childNodes() ?? []) visit(child);
  };
  visit(tree);
  return starts;
}

export async function mutantsOf(root, files) {
  const parseRuby = files.some((file) => file.endsWith('.rb')) && (await prism.loadPrism());
  return files
    .filter((file) => /\.(rb|[cm]?[jt]sx?)$/.test(file))
    .flatMap((file) => {
      const source = readFileSync(join(root, file), 'utf8');
      const [starts, fault] = file.endsWith('.rb')
        ? [methodStarts(parseRuby(source).value, source), "::Kernel.raise 'broken'; "]
        : [functionStarts(file, source), "throw new Error('broken');"];
      return starts.map((start) => ({
        file,
        start,
        line: source.slice(0, start).split('\n').length,
        text: () => source.slice(0, start) + fault + source.slice(start),
      }));
    });
}
