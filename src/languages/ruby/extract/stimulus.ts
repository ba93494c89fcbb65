// The Stimulus controllers that markup or a `data:` hash names. They stand in the text, where Prism does not look.
const NAMING = [
  /data-controller["']?\s*(?:=>?|:)\s*["']([^"']+)/g,
  /\bdata["']?\s*(?::|=>)\s*\{[^{}]*?\bcontroller["']?\s*(?::|=>)\s*["':]([\w -]+)/g,
];

export function stimulusControllersIn(source: string): { name: string; line: number }[] {
  if (!source.includes('controller')) return [];
  return NAMING.flatMap((pattern) => [...source.matchAll(pattern)]).flatMap(({ 1: names, index }) => {
    const line = source.slice(0, index).split('\n').length;
    return (names!.match(/(?<!\S)[a-z][\w-]*(?!\S)/g) ?? []).map((name) => ({ name, line }));
  });
}
