// It has a file of its own because the HTML report uses it too, and cannot load Node's modules.

/** `count(1, 'file')` is `1 file`; `count(2, 'file')` is `2 files`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
