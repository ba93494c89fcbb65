// Draws the page for the state in its address, and handles the controls and the keyboard.
import { currentState, go, onStateChange, type State } from './address.js';
import { byId } from './dom.js';
import { page, viewOf } from './model.js';
import { drawDetails, drawFound } from './panels.js';
import { drawSections } from './sections.js';
import { drawStage, subjectOf } from './stage.js';

const search = byId<HTMLInputElement>('search');
const spokes = () => [...document.querySelectorAll<SVGElement>('.spoke')];

/** Gives the focus back to the element that has it now. A spoke is drawn anew, so it is found by its label. */
function focusKeeper(): () => void {
  const focused = document.activeElement as HTMLElement | null;
  const label = focused?.closest('.spoke')?.getAttribute('aria-label');
  const spoke = () => spokes().find((each) => each.getAttribute('aria-label') === label) ?? spokes()[1];
  return () => (label ? spoke() : focused)?.focus({ preventScroll: true });
}

let last: State | undefined;
let focusOpener = () => {};

function draw(): void {
  const state = currentState();
  const view = viewOf(state.centre);
  const keepFocus = focusKeeper();
  if (state.search !== last?.search) drawFound((search.value = state.search ?? ''));
  drawDetails(state.file, view);
  drawStage(state, view);
  if (state.file && !last?.file) focusOpener = keepFocus;
  if (state.file === last?.file) keepFocus();
  else if (state.file) byId('details').focus({ preventScroll: true });
  else focusOpener();
  last = state;
}

function setTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  byId('theme').textContent = isDark ? 'Light' : 'Dark';
}

function onKey(event: KeyboardEvent): void {
  const move = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  const position = spokes().indexOf(document.activeElement as SVGElement);
  const isTyping = document.activeElement?.matches('[type=search]');
  const { file, groups } = currentState();
  if (event.key === '/' && !isTyping) search.focus();
  else if (event.key === 'Escape' && !isTyping && (file ?? groups))
    go(file ? { file: '' } : { groups: groups?.split('\n').slice(0, -1).join('\n') });
  else if (event.key === 'Enter' && document.activeElement === search) byId('found').querySelector('button')?.click();
  else if (move && position !== -1 && !event.altKey)
    spokes()
      .at((position + move) % spokes().length)
      ?.focus();
  else return;
  event.preventDefault();
}

byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
for (const view of ['table', 'picture']) byId(`show-${view}`).addEventListener('click', () => go({ view }));
search.addEventListener('input', () => go({ search: search.value }, 'replace'));
for (const key of ['filter', 'pack', 'depth']) {
  const control = byId<HTMLInputElement>(key);
  control.addEventListener('input', () => go({ [key]: control.value, groups: '' }, 'replace'));
}
document.addEventListener('keydown', onKey);
onStateChange(draw);

const subject = page.radius ? subjectOf(viewOf(undefined).radius) : 'the whole graph';
byId('subject').textContent = subject;
document.title = `kaskd: ${subject}`;
setTheme(matchMedia('(prefers-color-scheme: dark)').matches);
drawSections();
draw();
// An address that was sent on may be about the picture, which is far down.
if (last?.centre ?? last?.groups) byId('stage').scrollIntoView();
