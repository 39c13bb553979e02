import type { Word } from './symbols.js';

/** One way to join codewords. Its Verilog twin is templates/bridges/<name>.hbs. */
export interface Bridge {
  /** Message bits that the bridge carries. */
  readonly bits: number;
  /** Symbols that it writes. */
  readonly symbols: number;
  /** The least run limit that its symbols keep. */
  readonly minRunLimit: number;
  /** Into how many equal parts it cuts the codeword, to sum each; 0 if it needs no sum. */
  readonly checksums: number;
  /** Which single substitutions in a frame the flags catch: `most` is the paper's gap. */
  readonly detects: 'few' | 'most' | 'all';
  /** Whether the disparity of a balanced strand can grow with its length. */
  readonly drifts: boolean;
  /** The symbols after `word`. `next` starts the following codeword; a strand's end has none. */
  write(word: Word, bits: number, next: number | undefined): number[];
}

type Avoid = number | undefined;

/** The lowest (bit 0) or highest (bit 1) symbol other than x and y. */
function pick(bit: number, x: Avoid, y: Avoid): number {
  return (bit ? [3, 2, 1] : [0, 1, 2]).find((symbol) => symbol !== x && symbol !== y)!;
}

/** The highest symbol other than x in {G,C}, or in {A,T}. */
function top(gc: boolean, x: Avoid): number {
  const highest = gc ? 3 : 1;
  return x === highest ? highest - 1 : highest;
}

const sum = (word: Word, extra = 0): number => word.reduce((a, b) => a + b, extra) % 4;

const plain = { minRunLimit: 1, checksums: 1, drifts: false };

const schemes = {
  I: {
    ...plain,
    bits: 1,
    symbols: 1,
    checksums: 0,
    detects: 'few',
    write: (word, b, next) => [pick(b, word.at(-1), next)],
  },
  'II-A': {
    ...plain,
    bits: 2,
    symbols: 3,
    detects: 'most',
    drifts: true,
    write(word, bits, next) {
      const k = sum(word, bits);
      return [pick(bits >> 1, word.at(-1), k), k, pick(bits & 1, next, k)];
    },
  },
  'II-B': {
    ...plain,
    bits: 1,
    symbols: 3,
    detects: 'most',
    write(word, b, next) {
      const k = sum(word, 2 * b);
      return [pick(b, word.at(-1), k), k, top(k < 2, next)];
    },
  },
  III: {
    ...plain,
    bits: 0,
    symbols: 5,
    detects: 'all',
    minRunLimit: 3,
    checksums: 3,
    write(word, _bits, next) {
      const size = word.length / 3;
      const third = (n: number): number => sum(word.slice(n * size, (n + 1) * size));
      const [k1, k2, k3] = [third(0), third(1), third(2)];
      return [top(k1 < 2, word.at(-1)), k1, k2, k3, top(k3 < 2, next)];
    },
  },
  'II-A-strict': {
    ...plain,
    bits: 2,
    symbols: 3,
    detects: 'all',
    drifts: true,
    minRunLimit: 3,
    write(word, bits, next) {
      const u = top(bits >> 1 === 1, word.at(-1));
      const v = top((bits & 1) === 1, next);
      return [u, sum(word, u + v), v];
    },
  },
  'II-B-strict': {
    ...plain,
    bits: 1,
    symbols: 3,
    detects: 'all',
    minRunLimit: 2,
    write(word, b, next) {
      const u = top(b === 1, word.at(-1));
      const k = sum(word, u);
      return [u, k, top(k < 2, next)];
    },
  },
} satisfies Record<string, Bridge>;

export type BridgeName = keyof typeof schemes;
export const BRIDGES: Readonly<Record<BridgeName, Bridge>> = schemes;
export const BRIDGE_NAMES = Object.keys(schemes) as readonly BridgeName[];

/** The bits for which `bridge` would have written `symbols`, if there are any. */
export function readBridge(
  bridge: Bridge,
  word: Word,
  symbols: Word,
  next: number | undefined,
): number | undefined {
  for (let bits = 0; bits < 1 << bridge.bits; bits++) {
    if (bridge.write(word, bits, next).every((symbol, at) => symbol === symbols[at])) return bits;
  }
  return undefined;
}

/** The warning owed to anyone who chooses a bridge whose check-sum has a gap. */
export function bridgeCaveat(name: BridgeName): string | undefined {
  return BRIDGES[name].detects === 'most'
    ? `Bridge ${name} misses some single substitutions; ${name}-strict flags them all at the same rate.`
    : undefined;
}
