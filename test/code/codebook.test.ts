import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Codebook } from '../../src/code/codebook.js';
import { DataError } from '../../src/code/errors.js';
import { complement, formatWord, longestRun, unpackWord } from '../../src/code/symbols.js';

const pairs = (lengths, limits) => lengths.flatMap((m) => limits.map((l) => [m, l]));

describe('against brute force', () => {
  test.each(pairs([1, 2, 3, 4, 5, 6, 7], [1, 2, 3, 4, 7, 16]))('m=%i, l=%i', (m, l) => {
    // Counting in base 4 lists words in lexicographic order.
    const tooLong = new RegExp(`(.)\\1{${l}}`);
    const words = Array.from({ length: 4 ** m }, (_, n) => unpackWord(BigInt(n), m)).filter(
      (word) => !tooLong.test(formatWord(word)),
    );
    const book = new Codebook(m, l);
    expect(book.size).toBe(BigInt(words.length));
    expect(words.map((_, index) => book.unrank(BigInt(index))).join(' ')).toBe(words.join(' '));
    expect(words.every((word, index) => book.rank(word) === BigInt(index))).toBe(true);
  });
});

test('every size within the limits agrees with a count by run length', () => {
  for (let l = 1; l <= 16; l++) {
    let endingInRun = [4n, ...new Array(l - 1).fill(0n)];
    for (let m = 1; m <= 255; m++) {
      const total = endingInRun.reduce((a, b) => a + b);
      expect(new Codebook(m, l).size).toBe(total);
      endingInRun = [3n * total, ...endingInRun.slice(0, -1)];
    }
  }
});

test('at any length, order is kept, ranks return, and the complement mirrors the index', () => {
  const [length, limit] = [fc.integer({ min: 3, max: 255 }), fc.integer({ min: 1, max: 16 })];
  fc.assert(
    fc.property(length, limit, fc.bigInt({ min: 0n, max: 1n << 520n }), (m, l, seed) => {
      const book = new Codebook(m, l);
      const index = seed % (book.size - 1n);
      const word = book.unrank(index);
      expect(longestRun(word)).toBeLessThanOrEqual(l);
      expect(word.join('') < book.unrank(index + 1n).join('')).toBe(true);
      expect(book.rank(word)).toBe(index);
      expect(book.rank(complement(word))).toBe(book.size - 1n - index);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('what is no codeword, and no index, is refused', () => {
  const book = new Codebook(4, 2);
  for (const word of [
    [0, 0, 0, 1],
    [0, 1, 2],
    [0, 1, 2, 4],
  ]) {
    expect(() => book.rank(word)).toThrow(DataError);
  }
  for (const index of [-1n, book.size]) expect(() => book.unrank(index)).toThrow(DataError);
});
