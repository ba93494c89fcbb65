// An oxlint plugin that holds the order of the stages. The order itself is in .oxlintrc.json.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The stage of a path within a folder: its subfolder, `index`, or `*` for any other file. Undefined outside the folder. */
function stageOf(path, folder) {
  const [first, ...rest] = relative(resolve(ROOT, folder), path).split(sep);
  if (first === '..') return undefined;
  if (rest.length > 0) return first;
  return /^index\.[jt]s$/.test(first) ? 'index' : '*';
}

/** Why an import is against the order; undefined if it is not. Stages that share a place may not import each other. */
function faultOf(importer, imported, folder, order) {
  const [from, to] = [stageOf(importer, folder), stageOf(imported, folder)];
  if (!from || !to || from === to) return undefined;
  const placeOf = (stage) => order.findIndex((stages) => stages.split(' ').includes(stage));
  const unlisted = [from, to].find((stage) => placeOf(stage) === -1);
  if (unlisted) return `Give ${folder}/${unlisted} a place in the order in .oxlintrc.json.`;
  return placeOf(to) < placeOf(from)
    ? undefined
    : `In ${folder}, ${from} may not import ${to}: see docs/architecture.md.`;
}

const order = {
  meta: { schema: false },
  create(context) {
    function check(node) {
      if (typeof node?.value !== 'string' || !node.value.startsWith('.')) return;
      const imported = resolve(dirname(context.filename), node.value);
      for (const { folders, stages } of context.options) {
        for (const folder of folders) {
          const message = faultOf(context.filename, imported, folder, stages);
          if (message) context.report({ node, message });
        }
      }
    }
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression': (node) => check(node.source),
      'CallExpression[callee.name="require"]': (node) => check(node.arguments[0]),
    };
  },
};

export default { meta: { name: 'stages' }, rules: { order } };
