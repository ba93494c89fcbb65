/** Adds a value to the list that a map holds under a key. */
export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, [V, ...V[]]> {
  const groups = new Map<K, [V, ...V[]]>();
  for (const value of values) {
    const key = keyOf(value);
    const group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return groups;
}

/**
 * Caches a function's result for each argument. The cache is emptied when it reaches `limit` entries. A cache at module
 * level needs a limit, since it lives as long as the process.
 */
export function memoize<K, V>(compute: (key: K) => V, limit = Infinity): (key: K) => V {
  const results = new Map<K, V>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as V;
    const result = compute(key);
    if (results.size >= limit) results.clear();
    results.set(key, result);
    return result;
  };
}

/** Computes a value when it is first asked for. */
export function lazy<V>(compute: () => V): () => V {
  let box: { value: V } | undefined;
  return () => (box ??= { value: compute() }).value;
}

/** The first position in a sorted list whose value is not below `value`. */
export function lowerBound<V>(sorted: ArrayLike<V>, value: V): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Orders strings by code unit, which is the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Like `memoize`, but a result is dropped together with the object that it belongs to. */
export function perObject<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => (results.has(key) ? results : results.set(key, compute(key))).get(key)!;
}

/** The offsets of lists that lie one after another: lengths `[2, 3]` give `[0, 2, 5]`. */
export function startsOf(lengths: number[] | Uint32Array): Uint32Array {
  const starts = new Uint32Array(lengths.length + 1);
  lengths.forEach((length, id) => (starts[id + 1] = starts[id]! + length));
  return starts;
}

export function flatten(lists: ArrayLike<number>[]): [values: Uint32Array, starts: Uint32Array] {
  const starts = startsOf(lists.map((list) => list.length));
  const values = new Uint32Array(starts.at(-1)!);
  lists.forEach((list, id) => values.set(list, starts[id]));
  return [values, starts];
}
