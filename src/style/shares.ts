import type { Share } from './types.js';

/** The share of each name in the total weight. An item with no name counts towards the total alone. */
export function sharesOf<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string | undefined,
  weightOf: (item: Item) => number = () => 1,
): Share[] {
  const weights = new Map<string, number>();
  let total = 0;
  for (const item of items) {
    const [name, weight] = [nameOf(item), weightOf(item)];
    total += weight;
    if (name && weight > 0) weights.set(name, (weights.get(name) ?? 0) + weight);
  }
  return [...weights]
    .map(([name, weight]) => ({ name, share: weight / total }))
    .sort((a, b) => b.share - a.share);
}

export function shareWhere<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** The commonest value and its share; of equals, the first. */
export function commonest<Value>(values: readonly Value[]): { value: Value; share: number } | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [top] = [...counts].sort((a, b) => b[1] - a[1]);
  return top && { value: top[0], share: top[1] / values.length };
}

export function percentile(numbers: readonly number[], fraction: number): number | undefined {
  return numbers.toSorted((a, b) => a - b)[Math.floor(fraction * (numbers.length - 1))];
}
