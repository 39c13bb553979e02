import { BRIDGES } from './bridges.js';
import type { CodeParams } from './params.js';

/** The running disparity saturates here, in the model and the cores. Only a drifting bridge can. */
export const DISPARITY_LIMIT = 16383;

/** A strand of this many frames never saturates, at any m: 255 + 2 * 8000 + 1 is below the limit. */
export const EXACT_STRAND_FRAMES = 8000;

export function saturate(running: number): number {
  return Math.max(-DISPARITY_LIMIT, Math.min(DISPARITY_LIMIT, running));
}

/** Whether a codeword is written as its complement, given its disparity and the strand's so far. */
export function mustComplement(running: number, codeword: number): boolean {
  return running * codeword > 0;
}

/** The most that |disparity| can be at the end of a balanced strand (Lemma 1, Remark 8). */
export function disparityBound({ m, bridge }: CodeParams, frames: number): number {
  return m + 1 + (BRIDGES[bridge].drifts ? 2 * frames : 0);
}
