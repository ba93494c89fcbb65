// DOM helpers. Names and descriptions are inserted only as text nodes, so they can never become markup.

export const byId = <T extends Element = HTMLElement>(id: string): T => document.querySelector<T>(`#${id}`)!;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

export function button(className: string, label: string, onClick: () => void): HTMLButtonElement {
  const made = element('button', className, label);
  made.addEventListener('click', onClick);
  return made;
}

export const path = (text: string): HTMLElement => element('span', 'path', text);

export const list = (className: string, items: (Node | string)[][]): HTMLElement =>
  element('ul', className, ...items.map((item) => element('li', '', ...item)));
