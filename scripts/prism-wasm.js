// Prism's WebAssembly has a 64 KiB stack right above its static data, with no guard: about 130 levels of nesting
// overwrite that data. This moves the stack to a large area of its own, which costs nothing until it is used.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const PAGE = 65_536;
/** The pages that the module starts with. Its allocator takes further ones from the end of the memory. */
const OWN_PAGES = 3;
const STACK_PAGES = 512;
const [MEMORY, GLOBALS] = [5, 6];

export const STACK_END = OWN_PAGES * PAGE;

/** LEB128 in five bytes, which reads the same signed and unsigned. */
const encoded = (value) => [0, 1, 2, 3, 4].map((at) => ((value >> (7 * at)) & 127) | (at < 4 ? 128 : 0));

/** For each section: how it starts in the pinned version, and how it starts afterwards. */
const EDITS = {
  // One memory with no maximum, and its first size.
  [MEMORY]: [
    [1, 0, OWN_PAGES],
    [1, 0, ...encoded(OWN_PAGES + STACK_PAGES)],
  ],
  // The first of 39 globals, a mutable i32, is the stack pointer.
  [GLOBALS]: [
    [39, 0x7f, 1, 0x41, 0xc0, 0x84, 0x0a],
    [39, 0x7f, 1, 0x41, ...encoded((OWN_PAGES + STACK_PAGES) * PAGE)],
  ],
};

function* sectionsOf(bytes) {
  for (let at = 8; at < bytes.length;) {
    const id = bytes[at++];
    let size = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      size |= (bytes[at] & 127) << shift;
      more = bytes[at++] > 127;
    }
    yield [id, bytes.subarray(at, (at += size))];
  }
}

export function prismWithLargeStack() {
  const bytes = readFileSync(createRequire(import.meta.url).resolve('@ruby/prism/src/prism.wasm'));
  const sections = Array.from(sectionsOf(bytes), ([id, body]) => {
    const [from, to] = (EDITS[id] ?? [[], []]).map((list) => Buffer.from(list));
    if (!from.equals(body.subarray(0, from.length))) throw new Error(`Section ${id} of prism.wasm has changed.`);
    const edited = Buffer.concat([to, body.subarray(from.length)]);
    return Buffer.concat([Buffer.from([id, ...encoded(edited.length)]), edited]);
  });
  return Buffer.concat([bytes.subarray(0, 8), ...sections]);
}
