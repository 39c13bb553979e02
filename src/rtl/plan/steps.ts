import { bitLength } from '../../code/bits.js';
import type { Goal } from '../config.js';
import { byRunLimit, range, runLimitSuffix, widest, type ModePlan } from './modes.js';
import type { Weights } from './weights.js';

/** The longest carry chain of a step when speed is the goal. */
const LONGEST_CHAIN = 32;

/** Past this many symbols, the tail's comparison would be slower than a step. */
const LONGEST_TAIL = 4;

/** What enters a position. */
interface Entry {
  readonly position: number;
  readonly residualBits: number;
  /** Bits of finished symbols. */
  readonly prefixBits: number;
}

/** The parameters of one `cut` module. */
interface Cut {
  readonly id: string;
  readonly l: number;
  readonly weight: bigint;
  readonly deficits: readonly bigint[];
  readonly shift: number;
  readonly pivot2: bigint;
  readonly pivot3: bigint;
}

interface Step extends Entry {
  readonly next: Entry;
  /** Of its adder. */
  readonly width: number;
  /** One for each run limit among the modes that are long enough to have this position. */
  readonly cuts: readonly Cut[];
  readonly modes: readonly { l: number; cut: string; active: boolean; startsNext: boolean }[];
  /** Some mode's word starts at the next position. */
  readonly restarts: boolean;
  /** All modes do the same here. */
  readonly uniform: boolean;
  readonly clocks: number;
}

/** The pipelined encoder's datapath; templates/encoder/step.v.hbs explains its arithmetic. */
export interface StepsPlan {
  readonly roomBits: number;
  readonly cutClocks: number;
  readonly segment: number;
  readonly steps: readonly Step[];
  readonly tail: Entry & { readonly clocks: number };
  readonly latency: number;
}

export function planSteps(modes: readonly ModePlan[], goal: Goal): StepsPlan {
  const first = widest(modes, ({ m }) => m) - 1;
  const tailSymbols = Math.min(LONGEST_TAIL, ...modes.flatMap(({ m, l }) => [m - 1, l]));
  const entry = (position: number): Entry => ({
    position,
    residualBits: widest(modes, (mode) => bitLength(residualLimit(mode, position) - 1n)),
    prefixBits: 2 * (first - position),
  });
  const cutClocks = goal === 'speed' ? 1 : 0;
  const segment = goal === 'speed' ? LONGEST_CHAIN : entry(first).residualBits + 1;

  const steps = range(first + 1 - tailSymbols).map((done): Step => {
    const position = first - done;
    const next = entry(position - 1);
    const width = next.residualBits + 1;
    const active = modes.filter(({ m }) => position < m);
    const id = (l: number): string => `${position}${runLimitSuffix(active, l)}`;
    const cuts = byRunLimit(active).map(({ l, sharing }) => planCut(id(l), sharing, position));
    return {
      ...entry(position),
      next,
      width,
      cuts,
      modes: modes.map((mode) => {
        const { l } = active.includes(mode) ? mode : active[0]!;
        return { l, cut: id(l), active: position < mode.m, startsNext: position === mode.m };
      }),
      restarts: modes.some(({ m }) => position === m),
      uniform: active.length === modes.length && cuts.length === 1,
      clocks: cutClocks + Math.ceil(width / segment),
    };
  });

  const tail = { ...entry(tailSymbols - 1), clocks: cutClocks + 1 };
  return {
    roomBits: bitLength(widest(modes, ({ l }) => l)),
    cutClocks,
    segment,
    steps,
    tail,
    latency: steps.reduce((sum, { clocks }) => sum + clocks, tail.clocks),
  };
}

/** The residual that enters a position is below this. */
function residualLimit({ m, indexBits, weights }: ModePlan, position: number): bigint {
  return position >= m - 1 ? 1n << BigInt(indexBits) : weights.fresh(position + 1);
}

function planCut(id: string, sharing: readonly ModePlan[], position: number): Cut {
  const { l, weights } = sharing[0]!;
  const limit = sharing.map((mode) => residualLimit(mode, position)).reduce(larger);
  const afterRun = sharing.some(({ m }) => position < m - 1);
  const deficits = range(l).map((room) =>
    afterRun && room > 0 ? weights.deficit(position, l - room) : 0n,
  );
  const weight = weights.fresh(position);
  return { id, l, weight, deficits, ...planPivots(weights, position, deficits, limit) };
}

/**
 * Cut c will do for a residual from threshold c-1 up to threshold c+1. So the switch from cut c to
 * c+1 may come anywhere from the highest that threshold c can be to the lowest of threshold c+1.
 * That gap is over 3W/4 wide: the roundest numbers in it have four significant bits at most.
 */
function planPivots(
  weights: Weights,
  position: number,
  deficits: readonly bigint[],
  limit: bigint,
): Pick<Cut, 'shift' | 'pivot2' | 'pivot3'> {
  const weight = weights.fresh(position);
  const deficit = deficits.reduce(larger);
  for (let shift = bitLength(limit - 1n); ; shift--) {
    const unit = 1n << BigInt(shift);
    const [pivot2, pivot3] = [1n, 2n].map((cut) => {
      const top = (cut + 1n) * weight - deficit;
      // A pivot that no residual reaches leaves the later cuts out.
      const pivot = ((limit <= top ? limit : cut * weight) + unit - 1n) / unit;
      return limit <= top || pivot * unit <= top ? pivot : undefined;
    });
    if (pivot2 !== undefined && pivot3 !== undefined) return { shift, pivot2, pivot3 };
  }
}

function larger(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}
