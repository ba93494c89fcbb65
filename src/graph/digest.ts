/** A running 53-bit hash. Not cryptographic: loading node:crypto would cost a hook more than all its hashing. */
export class Digest {
  #low = 0x811c9dc5 | 0;
  #high = 0x1b873593;

  addNumber(value: number): this {
    const low = Math.imul(this.#low ^ value, 0x9e3779b1);
    const high = Math.imul(this.#high + value, 0x85ebca77);
    this.#low = low ^ (low >>> 15);
    this.#high = high ^ (high >>> 13);
    return this;
  }

  add(text: string): this {
    // This repeats `addNumber`, since a hook ends before V8 would inline a call for each character.
    let low = this.#low;
    let high = this.#high;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      low = Math.imul(low ^ code, 0x9e3779b1);
      high = Math.imul(high + code, 0x85ebca77);
      low ^= low >>> 15;
      high ^= high >>> 13;
    }
    this.#low = low;
    this.#high = high;
    return this.addNumber(~text.length);
  }

  /** Set this to another digest's state to continue that hash. */
  get state(): [low: number, high: number] {
    return [this.#low, this.#high];
  }

  set state([low, high]: [number, number]) {
    this.#low = low;
    this.#high = high;
  }

  get value(): number {
    return (this.#high >>> 11) * 2 ** 32 + (this.#low >>> 0);
  }
}

export const digest = (text: string): number => new Digest().add(text).value;
