// The page's state is in its address, so that Back, a reload and a link that is sent on all keep the place.

export interface State {
  /** The file that the picture is centred on, in place of the command's result. */
  centre?: string;
  /** The file whose panel is open. */
  file?: string;
  /** The labels of the groups that are opened, outermost first, each on a line. */
  groups?: string;
  view?: string;
  search?: string;
  filter?: string;
  pack?: string;
  depth?: string;
}

export const currentState = (): State => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

let draw = () => {};

export function onStateChange(listener: () => void): void {
  draw = listener;
  addEventListener('hashchange', listener);
}

/** An empty value takes its key out. Typing uses `replace`, so that Back does not go letter by letter. */
export function go(change: State, how: 'push' | 'replace' = 'push'): void {
  const entries = Object.entries({ ...currentState(), ...change }).filter(([, value]) => value);
  history[`${how}State`](null, '', `#${new URLSearchParams(entries)}`);
  draw();
}

export function centreOn(centre: string): void {
  go({ centre, file: '', groups: '', search: '', filter: '', pack: '', depth: '' });
  document.querySelector<HTMLElement>('#stage')?.focus({ preventScroll: true });
  document.querySelector('#stage')?.scrollIntoView();
}
