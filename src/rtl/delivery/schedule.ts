import type { DesignConfig } from '../config.js';
import type { Core } from '../ports.js';
import { coreTiming, type Timing } from '../timing.js';

/** How a core paces one mode, in clocks, with a sink that is always ready. */
export interface Pace extends Timing {
  /** From the beat after a frame going in, to that frame coming out. */
  readonly release: number;
  /** For how long the core stops at the end of a strand of two frames or more. */
  readonly strandEnd: number;
}

export function corePace(config: DesignConfig, core: Core, mode: number): Pace {
  const { latency, interval } = coreTiming(config, core, mode);
  // A decoder holds a frame while it reads it. An encoder holds a finished codeword, so a strand's
  // last two frames are ready on successive clocks; a serial core lets one out every other clock.
  return core === 'decoder'
    ? { latency, interval, release: latency - interval, strandEnd: 0 }
    : { latency, interval, release: latency - 1, strandEnd: config.arch === 'serial' ? 1 : 0 };
}

/** The clocks on which things happen to one strand that is offered to an idle core from clock 0. */
export interface Schedule {
  readonly taken: readonly number[];
  readonly given: readonly number[];
  isReady(clock: number): boolean;
}

/** `frames` is 2 or more. */
export function strandSchedule(pace: Pace, frames: number): Schedule {
  const { latency, interval, release, strandEnd } = pace;
  const taken = Array.from({ length: frames }, (_, beat) => beat * interval);
  const end = taken.at(-1)!;
  const given = [...taken.slice(1).map((next) => next + release), end + latency + strandEnd];
  const busy = (clock: number): boolean =>
    clock > 0 && clock < end + interval && clock % interval > 0;
  const stopped = (clock: number): boolean => strandEnd > 0 && clock === end + release;
  return { taken, given, isReady: (clock) => !busy(clock) && !stopped(clock) };
}
