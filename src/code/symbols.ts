import { DataError } from './errors.js';

/** Symbols, first written first: A=0, T=1, G=2, C=3. */
export type Word = readonly number[];

export const LETTERS = 'ATGC';

/** Reads letters of either case. */
export function parseWord(text: string): number[] {
  return Array.from(text, (letter, at) => {
    const symbol = `${LETTERS}atgc`.indexOf(letter);
    if (symbol < 0) {
      throw new DataError(
        `Letter ${at + 1} is ${JSON.stringify(letter)}; a strand holds only A, T, G and C.`,
      );
    }
    return symbol & 3;
  });
}

export function formatWord(word: Word): string {
  return word.map((symbol) => LETTERS[symbol]).join('');
}

/** (G and C count) - (A and T count). */
export function disparity(word: Word): number {
  return word.reduce((total, symbol) => total + (symbol >= 2 ? 1 : -1), 0);
}

/** The paper's complement, A<->C and T<->G. It is not the base-pairing complement. */
export function complement(word: Word): number[] {
  return word.map((symbol) => 3 - symbol);
}

export function longestRun(word: Word): number {
  let longest = 0;
  let run = 0;
  word.forEach((symbol, at) => {
    run = symbol === word[at - 1] ? run + 1 : 1;
    longest = Math.max(longest, run);
  });
  return longest;
}

/** A frame as `tdata` holds it: two bits a symbol, the first symbol highest. */
export function packWord(word: Word): bigint {
  return word.reduce((bits, symbol) => (bits << 2n) | BigInt(symbol), 0n);
}

/** The inverse of `packWord`. Bits above the word are ignored. */
export function unpackWord(bits: bigint, length: number): number[] {
  return Array.from({ length }, (_, at) => Number((bits >> BigInt(2 * (length - 1 - at))) & 3n));
}
