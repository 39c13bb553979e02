import type { DesignConfig } from './config.js';
import { planDesign } from './plan/plan.js';
import type { Core } from './ports.js';

/** In clocks, with a sink that is always ready. */
export interface Timing {
  /** From the edge that takes a one-frame strand into an idle core to the edge that takes it out. */
  readonly latency: number;
  /** Between the beats of a strand. */
  readonly interval: number;
}

export function coreTiming(config: DesignConfig, core: Core, mode = 0): Timing {
  const plan = planDesign(config);
  const { m } = plan.modes[mode]!;
  const interval = plan.serial ? m : 1;
  // A serial encoder spends a clock on each symbol, then one with the word in its register.
  const unrank = plan.serial ? m + 1 : plan.unrank.latency;
  const beforeOutput =
    core === 'encoder' ? unrank + plan.framer.latency : interval + plan.rank.latency;
  return { latency: beforeOutput + 1, interval };
}
