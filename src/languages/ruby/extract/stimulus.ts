// Finds the Stimulus controllers named in markup or in a `data:` hash. It searches the text, as Prism sees no markup.
const PATTERNS = [
  /data-controller["']?\s*(?:=>?|:)\s*["']([^"']+)/g,
  /\bdata["']?\s*(?::|=>)\s*\{[^{}]*?\bcontroller["']?\s*(?::|=>)\s*["':]([\w -]+)/g,
];

export function stimulusControllersIn(source: string): { name: string; line: number }[] {
  if (!source.includes('controller')) return [];
  return PATTERNS.flatMap((pattern) => [...source.matchAll(pattern)]).flatMap(({ 1: names = '', index }) => {
    const line = source.slice(0, index).split('\n').length;
    return (names.match(/(?<!\S)[a-z][\w-]*(?!\S)/g) ?? []).map((name) => ({ name, line }));
  });
}
