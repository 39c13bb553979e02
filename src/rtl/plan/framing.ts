import { DISPARITY_LIMIT, EXACT_STRAND_FRAMES } from '../../code/balance.js';
import { bitLength } from '../../code/bits.js';
import { BRIDGES, type BridgeName } from '../../code/bridges.js';
import type { DesignConfig } from '../config.js';
import { range } from './modes.js';

/** How many values one clock of a sum tree adds: its inputs are narrower than its later sums. */
export const TALLY_FAN_IN = { first: 6, later: 4 } as const;

export interface BridgePlan {
  readonly name: BridgeName;
  readonly bits: number;
  readonly checksums: number;
  readonly drifts: boolean;
  readonly sumBits: number;
  readonly symbolBits: number;
  /** The low bit of each symbol, first symbol first. */
  readonly symbolOffsets: readonly number[];
  /** The count of G and C that gives it a disparity of -1. */
  readonly minority: number;
  /** How many values its bits can take, and for each bit, highest first, those that have it set. */
  readonly choices: number;
  readonly choiceMasks: readonly number[];
}

export function planBridge(name: BridgeName): BridgePlan {
  const { bits, symbols, checksums, drifts } = BRIDGES[name];
  const choices = 2 ** bits;
  return {
    name,
    bits,
    checksums,
    drifts,
    sumBits: 2 * checksums,
    symbolBits: 2 * symbols,
    symbolOffsets: range(symbols).map((at) => 2 * (symbols - 1 - at)),
    minority: (symbols - 1) / 2,
    choices,
    choiceMasks: range(bits)
      .reverse()
      .map((bit) => range(choices).reduce((set, c) => set | (((c >> bit) & 1) << c), 0)),
  };
}

export interface FramerPlan {
  readonly tallyClocks: number;
  readonly lookahead: number;
  readonly flipClocks: number;
  /** Synthesis is asked to map the output's bridge on its own. */
  readonly keepBridge: boolean;
  readonly countBits: number;
  /** Of the counter that a drifting bridge needs. */
  readonly runningBits: number;
  readonly exactFrames: number;
  /** The prefix of the signals that enter the hold register. */
  readonly written: string;
  /** Clocks from a codeword to its place in the hold register. */
  readonly latency: number;
}

/**
 * The serial encoder's clock is set by its comparators. That leaves time to frame in one go, unless
 * a drifting bridge's wide counter must follow the tally.
 */
export function planFramer(config: DesignConfig, m: number): FramerPlan {
  const { bits, checksums, drifts } = BRIDGES[config.bridge];
  const staged = config.arch === 'pipelined' && config.optimize === 'speed';
  const lookahead = config.arch === 'pipelined' && config.balance ? 1 : 0;
  const flipClocks = staged && config.balance ? 1 : 0;
  const tallies = config.balance || checksums > 0;
  const wideCounter = config.arch === 'serial' && config.balance && drifts;
  const tallyClocks = staged && tallies ? tallyLevels(m) : wideCounter ? 1 : 0;
  return {
    tallyClocks,
    lookahead,
    flipClocks,
    keepBridge: staged && bits > 1,
    countBits: bitLength(m),
    runningBits: bitLength(DISPARITY_LIMIT),
    exactFrames: EXACT_STRAND_FRAMES,
    written: config.balance ? 'written' : 'tallied',
    latency: tallyClocks + lookahead * (drifts ? 2 : 1) + flipClocks + 1,
  };
}

/** The decoder's bridge check runs beside its index, and must finish within the same `latency`. */
export function planBridgeCheck(
  config: DesignConfig,
  m: number,
  latency: number,
): { tallyClocks: number } {
  const wanted = BRIDGES[config.bridge].checksums > 0 ? tallyLevels(m) : 1;
  return { tallyClocks: Math.min(wanted, latency - 1) };
}

function tallyLevels(count: number): number {
  let levels = 1;
  for (let span: number = TALLY_FAN_IN.first; span < count; span *= TALLY_FAN_IN.later) levels++;
  return levels;
}
