/** One clock of a mutant beside its original. */
import type { Core } from '../../src/rtl/ports.js';
import type { Gates } from '../../src/verify/prove/gates.js';
import { FALSE, not, type Bit, type Logic, type Vector } from '../../src/verify/prove/logic.js';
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

/** Each flip-flop under the name and bit of its `*_reg`, if it has one. */
function byName({ registers, signals }: Gates): Map<string, Bit> {
  const names = new Map(registers.map((bit, at) => [bit, `${at}`]));
  for (const [name, bits] of signals) {
    if (!name.endsWith('_reg')) continue;
    bits.forEach((bit, at) => names.has(bit) && names.set(bit, `${name}[${at}]`));
  }
  return new Map([...names].map(([bit, name]) => [name, bit]));
}

/** The names of the flip-flops that either has. Those of one name are twins. */
export function flipFlops({ original, mutant }: Pair): string[] {
  return [...new Set([...byName(original).keys(), ...byName(mutant).keys()])];
}

/** Both see the same inputs, which may do anything. `state` is in the order of `flipFlops`. */
export function sideBySide(pair: Pair, logic: Logic, reset: Bit, state: readonly Twins[]): Clock {
  const [a, b] = [new Trace(pair.original, logic), new Trace(pair.mutant, logic)];
  const names = flipFlops(pair);
  for (const [side, trace] of [a, b].entries()) {
    const own = byName(trace.gates);
    names.forEach(
      (name, at) => own.has(name) && trace.fix(0, [own.get(name)!], [state[at]![side]!]),
    );
    trace.fix(0, 'rst', [reset]);
  }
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
    next: both((trace) => {
      const own = byName(trace.gates);
      return names.flatMap((name) => (own.has(name) ? trace.next(0, [own.get(name)!]) : [FALSE]));
    }),
    portsDiffer: (differ) =>
      logic.any([...handshake.map(differ), logic.and(valid, logic.any(payload.map(differ)))]),
  };
}
