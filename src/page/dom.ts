// DOM helpers. Names and descriptions are inserted only as text nodes, so they can never become markup.

export type Content = (Node | string)[];

export const byId = <T extends Element = HTMLElement>(id: string): T => document.querySelector<T>(`#${id}`)!;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: Content
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

export function button(className: string, label: string | Content, onClick: () => void): HTMLButtonElement {
  const made = element('button', className, ...[label].flat());
  made.addEventListener('click', onClick);
  return made;
}

/** A path that wraps at its slashes, and never before or in its line number. */
export function breakable(text: string, line?: number): Content {
  const parts = text.split(/(?<=\/|::)/);
  const last = parts.pop() ?? '';
  const end = line === undefined ? [last] : [last.slice(0, -1), element('span', 'whole', `${last.slice(-1)}:${line}`)];
  return [...parts.flatMap((part) => [part, element('wbr', '')]), ...end];
}

export const path = (text: string, line?: number): HTMLElement => element('span', 'path', ...breakable(text, line));

export const faint = (text: string): HTMLElement => element('span', 'faint', text);

/** Fills `parent` with the first `shown` items. The button that it returns adds the rest, and is absent if none is left. */
export function fill<T>(parent: HTMLElement, items: T[], draw: (item: T) => HTMLElement, shown: number): HTMLElement[] {
  for (const item of items.slice(0, shown)) parent.append(draw(item));
  if (items.length <= shown) return [];
  const more = button('more', `Show all ${items.length}`, () => {
    for (const item of items.slice(shown)) parent.append(draw(item));
    parent.children[shown]?.querySelector('button')?.focus({ preventScroll: true });
    more.remove();
  });
  return [more];
}

const SHOWN = 30;

export function list<T>(className: string, items: T[], draw: (item: T) => Content, shown = SHOWN): HTMLElement {
  const made = element('ul', className);
  return element('div', '', made, ...fill(made, items, (item) => element('li', '', ...draw(item)), shown));
}

export function folded(summary: string, content: HTMLElement, isOpen: boolean): HTMLElement {
  const details = element('details', '', element('summary', '', summary), content);
  details.open = isOpen;
  return details;
}
