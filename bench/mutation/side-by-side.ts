/** One clock of a mutant beside its original. */
import { range } from '../../src/rtl/plan/modes.js';
import type { Core } from '../../src/rtl/ports.js';
import type { Gates } from '../../src/verify/prove/gates.js';
import { not, resize, type Bit, type Logic, type Vector } from '../../src/verify/prove/logic.js';
import { Trace } from '../../src/verify/prove/trace.js';

export interface Pair {
  readonly core: Core;
  readonly modal: boolean;
  readonly original: Gates;
  readonly mutant: Gates;
}

/** One signal's value in the original, and in the mutant. */
export type Twins = readonly [Bit, Bit];

export type Differ = (twins: Twins) => Bit;

export interface Clock {
  readonly next: readonly Twins[];
  /** A beat's payload counts only while it is valid. */
  portsDiffer(differ: Differ): Bit;
}

export function unequal(logic: Logic): Differ {
  return ([ours, theirs]) => not(logic.same(ours, theirs));
}

/** Flip-flops are paired in the order that Yosys lists them. A bad pairing only slows a proof. */
export function flipFlops({ original, mutant }: Pair): number[] {
  return range(Math.max(original.registers.length, mutant.registers.length));
}

/** Both see the same inputs, which may do anything. */
export function sideBySide(pair: Pair, logic: Logic, reset: Bit, state: readonly Twins[]): Clock {
  const [a, b] = [pair.original, pair.mutant].map((gates, side) => {
    const trace = new Trace(gates, logic);
    const values = state.map((twins) => twins[side]!);
    trace.fix(0, gates.registers, values);
    trace.fix(0, 'rst', [reset]);
    return trace;
  }) as [Trace, Trace];
  const inputs = ['s_axis_tdata', 's_axis_tvalid', 's_axis_tlast', 'm_axis_tready'];
  const outputs = ['m_axis_tdata', 'm_axis_tlast'];
  if (pair.core === 'decoder') outputs.push('m_axis_tuser');
  if (pair.modal) {
    inputs.push('s_axis_tid');
    outputs.push('m_axis_tid');
  }
  for (const port of inputs) b.fix(0, port, a.read(0, port));

  const both = (read: (trace: Trace) => Vector): Twins[] => {
    const theirs = read(b);
    return read(a).map((bit, at) => [bit, theirs[at]!]);
  };
  const ports = (names: string[]): Twins[] =>
    both((trace) => names.flatMap((name) => trace.read(0, name)));
  const [handshake, payload] = [ports(['s_axis_tready', 'm_axis_tvalid']), ports(outputs)];
  const valid = a.bit(0, 'm_axis_tvalid');
  return {
    next: both((trace) => resize(trace.next(0, trace.gates.registers), state.length)),
    portsDiffer: (differ) =>
      logic.any([...handshake.map(differ), logic.and(valid, logic.any(payload.map(differ)))]),
  };
}
