import { UsageError } from '../code/errors.js';
import { quote, readInteger, type Range } from '../code/params.js';

const MAX_ITEMS = 256;

/** Reads whole numbers and ranges, as in `1-3,7`, into a sorted list with no repeats. */
export function readIntegerList(what: string, text: string, range: Range): number[] {
  const numbers = new Set<number>();
  for (const item of text.split(',')) {
    const ends = /^(\s*\d+\s*)-(.+)$/.exec(item)?.slice(1) ?? [item, item];
    const [first, last] = ends.map((end) => readInteger(what, end, range)) as [number, number];
    if (first > last) {
      throw new UsageError(`The range ${quote(item)} runs backwards; use ${last}-${first}.`);
    }
    for (let number = first; number <= last; number++) {
      if (numbers.add(number).size > MAX_ITEMS) {
        throw new UsageError(`${quote(text)} holds over ${MAX_ITEMS} numbers; list fewer.`);
      }
    }
  }
  return [...numbers].sort((a, b) => a - b);
}

export function readSeeds(text: string): number[] {
  return readIntegerList('A seed', text, { min: 1, max: 2 ** 31 - 1 });
}
