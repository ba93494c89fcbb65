// A guess at how deep a source's tree is, made without parsing it.

/** Embedded data, whose `+` and `/` are no operators. */
const BASE64 = /["'`][a-z\d][a-z\d+/]{1000}[a-z\d+/]*=*["'`]/gi;
const ANGLE = /<[A-Z](?![\w.,|[\] ]*>(?<=\w<[^<]*))/iy;

/** A JSX tag, or type arguments that hold more than names. */
function opensAngle(source: string, index: number): boolean {
  ANGLE.lastIndex = index;
  return ANGLE.test(source);
}

const closesTag = (source: string, slash: number) => source[slash - 1] === '<' || source[slash + 1] === '>';

/**
 * A rough upper limit on the depth of a source's tree. Each open bracket adds the operators since its last `;` or
 * `,`, which is what long chains such as `a + b + …` and `x => y => …` are made of. `else if` chains count in full.
 */
export function depthEstimate(text: string): number {
  const source = text.replace(BASE64, (data) => `${data.charAt(0)}a`);
  const outer: number[] = [];
  let floor = 0;
  let depth = 0;
  let deepest = 0;
  for (let index = 0; index < source.length; index++) {
    const code = source.charCodeAt(index);
    if (code >= 97 ? code <= 122 : (code >= 65 && code <= 90) || (code >= 48 && code <= 57)) continue;
    if (code === 32 || code === 10) {
      // A keyword operator, as in `typeof typeof x`, is a word and a space.
      if (source.charCodeAt(index - 1) > 96) depth += 0.25;
    } else if (code === 59 || code === 44) depth = floor;
    else if (code === 40 || code === 91 || code === 123 || (code === 60 && opensAngle(source, index))) {
      outer.push(floor);
      floor = ++depth;
    } else if (
      (code === 41 || code === 93 || code === 125 || (code === 47 && closesTag(source, index))) &&
      outer.length > 0
    ) {
      depth = floor;
      floor = outer.pop()!;
    } else depth++;
    if (depth > deepest) deepest = depth;
  }
  return deepest + source.split('else').length;
}
