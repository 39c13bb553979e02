import { DataError } from './errors.js';
import { longestRun, type Word } from './symbols.js';

/**
 * Every word of m symbols from an alphabet of q with no run longer than l, in lexicographic order.
 * This is the paper's index rule (Theorem 3; Theorem 2 is q = 4) with no shortcuts, so that it can
 * judge the generator's tuned arithmetic. Position 0 is the last symbol.
 */
export class Codebook {
  /** N(m). */
  readonly size: bigint;
  /** R(i) = (q-1)N(i)/q for 0 <= i < m, with R(0) = 1. */
  readonly rom: readonly bigint[];
  private readonly weights: readonly (readonly bigint[])[];

  constructor(
    readonly m: number,
    readonly l: number,
    readonly q: number = 4,
  ) {
    const rom = [1n];
    const weights: bigint[][] = [];
    for (let i = 0; i < m; i++) {
      // The k-th symbol of a run weighs R(i) + ... + R(i-l+k), and R is 0 below position 0.
      const row = new Array<bigint>(l + 2).fill(0n);
      for (let k = l; k >= 1; k--) row[k] = row[k + 1]! + (rom[i - l + k] ?? 0n);
      weights.push(row);
      rom.push(BigInt(q - 1) * row[1]!);
    }
    this.weights = weights;
    this.rom = rom.slice(0, m);
    this.size = BigInt(q) * this.weight(m - 1, 1);
  }

  /** The ways to finish a word after a symbol at `position` that is the `run`-th of its run. */
  weight(position: number, run: number): bigint {
    return this.weights[position]![run] ?? 0n;
  }

  /**
   * What `symbol` adds to the index at `position`, after `run` copies of `previous` (`run` is 0 at
   * the start of a word): the weights of all lower symbols.
   */
  contribution(position: number, symbol: number, previous: number, run: number): bigint {
    const fresh = this.weight(position, 1);
    return previous < symbol
      ? BigInt(symbol - 1) * fresh + this.weight(position, run + 1)
      : BigInt(symbol) * fresh;
  }

  /** Algorithm 2: the index of a codeword. */
  rank(word: Word): bigint {
    const inAlphabet = word.every((s) => Number.isInteger(s) && s >= 0 && s < this.q);
    if (word.length !== this.m || !inAlphabet || longestRun(word) > this.l) {
      throw new DataError(
        `A codeword has ${this.m} symbols below ${this.q} and no run longer than ${this.l}.`,
      );
    }
    let index = 0n;
    let previous = 0;
    let run = 0;
    word.forEach((symbol, at) => {
      index += this.contribution(this.m - 1 - at, symbol, previous, run);
      run = symbol === previous ? run + 1 : 1;
      previous = symbol;
    });
    return index;
  }

  /** Algorithm 1: the codeword of an index. */
  unrank(index: bigint): number[] {
    if (index < 0n || index >= this.size) {
      throw new DataError(`Index ${index} names no codeword; the last is ${this.size - 1n}.`);
    }
    const word: number[] = [];
    let residual = index;
    let previous = 0;
    let run = 0;
    for (let position = this.m - 1; position >= 0; position--) {
      let symbol = this.q;
      let contribution: bigint;
      do contribution = this.contribution(position, --symbol, previous, run);
      while (residual < contribution);
      residual -= contribution;
      word.push(symbol);
      run = symbol === previous ? run + 1 : 1;
      previous = symbol;
    }
    return word;
  }
}
