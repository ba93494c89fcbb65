// The files that a package.json names: its entry points, and those of its scripts.
import type { Node } from 'jsonc-parser';
import { baseNameOf } from '../../../../graph/paths.js';
import { jsonc } from '../../../../runtime/on-demand.js';
import { lineFinder } from '../../../../text/lines.js';
import { besideUser, type NamedFile } from './named-file.js';
import { filesOfScript } from './scripts.js';

/** The first group may leave out an extension. */
const ENTRY = /^(?:(main|module|types|typings|source)|exports|imports|bin|style|svelte)$/;

function stringsIn(node: Node | undefined): Node[] {
  if (node?.type === 'string') return [node];
  return node?.type === 'property' ? stringsIn(node.children?.[1]) : (node?.children ?? []).flatMap(stringsIn);
}

export function filesInManifest(text: string): NamedFile[] {
  const lineAt = lineFinder(text);
  const outputs = Array.from(text.matchAll(/(?:>|\s-o|--out[\w-]*)[\s=]*([\w./-]+)/g), ([, path]) => baseNameOf(path!));

  return (jsonc().parseTree(text)?.children ?? []).flatMap((property) => {
    const field = String(property.children?.[0]?.value);
    const entry = ENTRY.exec(field);
    return (entry || field === 'scripts' ? stringsIn(property) : []).flatMap(({ value, offset }): NamedFile[] => {
      const [line, written] = [lineAt(offset), String(value)];
      if (!entry)
        return filesOfScript(written)
          .filter(({ path }) => !outputs.includes(baseNameOf(path)))
          .map(({ path, isNeeded }) => ({
            line,
            written: path,
            pathsFrom: besideUser(path),
            isModule: true,
            mayBeCompiled: /\b(tsc|build|tsx|bun)\b/.test(written.replace(path, '')),
            ifRemoved: isNeeded ? 'certain' : 'likely',
            ifNew: isNeeded ? 'certain' : undefined,
          }));
      if (written === '' || written.includes('*') || (field === 'imports' && !written.startsWith('.'))) return [];
      // `npm init` writes this `main` into every package.json.
      const ifNew = field === 'main' && written === 'index.js' ? undefined : 'certain';
      const isModule = entry[1] !== undefined;
      return [
        { line, written, pathsFrom: besideUser(written), isModule, mayBeCompiled: true, ifRemoved: 'certain', ifNew },
      ];
    });
  });
}
