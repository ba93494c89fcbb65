// Files and places that open their panel when they are chosen.
import { go } from './address.js';
import { breakable, button, element, faint, path, type Content } from './dom.js';
import { idOf, nodeAt } from './model.js';

function linkOr(file: string, className: string, label: Content): HTMLElement {
  return idOf(file) === undefined
    ? element('span', className, ...label)
    : button(`link ${className}`, label, () => go({ file }));
}

export function nameOf(file: string): string {
  const id = idOf(file);
  return id === undefined ? file : nodeAt(id).name;
}

export const linkTo = (file: string): HTMLElement => linkOr(file, '', breakable(nameOf(file)));

/** A Ruby file's class name and path, or the path alone for other files. */
export const labelOf = (file: string): Content => [linkTo(file), ...(nameOf(file) === file ? [] : [' ', path(file)])];

/** `file:line`, a remark such as `likely`, and the line's text. */
export const placeOf = (
  { file, line, source }: { file: string; line?: number; source?: string },
  remark = '',
): Content => [
  linkOr(file, 'place', breakable(file, line)),
  ...(remark ? [' ', faint(remark)] : []),
  ...(source ? [element('code', '', source)] : []),
];
