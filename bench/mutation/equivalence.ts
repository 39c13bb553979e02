/** Compares a mutant with its original. It uses the prover's solver, but none of its lemmas. */
import { range } from '../../src/rtl/plan/modes.js';
import type { Core } from '../../src/rtl/ports.js';
import type { Gates } from '../../src/verify/prove/gates.js';
import type { Bit } from '../../src/verify/prove/logic.js';
import { solve, type Verdict } from '../../src/verify/prove/solve.js';
import { Trace } from '../../src/verify/prove/trace.js';

export interface Pair {
  readonly core: Core;
  readonly modal: boolean;
  readonly original: Gates;
  readonly mutant: Gates;
}

const TIME_LIMIT_MS = 120_000;

/** Two traces that see the same inputs. */
function sideBySide(
  { original, mutant, modal }: Pair,
  clocks: number,
  reset: boolean,
): [Trace, Trace] {
  const a = new Trace(original);
  const b = new Trace(mutant, a.logic);
  if (reset) a.fix(0, 'rst', 1);
  const inputs = ['rst', 's_axis_tdata', 's_axis_tvalid', 's_axis_tlast', 'm_axis_tready'];
  for (const clock of range(clocks)) {
    for (const port of modal ? [...inputs, 's_axis_tid'] : inputs)
      b.fix(clock, port, a.read(clock, port));
  }
  return [a, b];
}

function portsAgree({ core, modal }: Pair, a: Trace, b: Trace, clock: number): Bit {
  const { logic } = a;
  const agree = (ports: string[]): Bit =>
    logic.all(ports.map((port) => logic.equal(a.read(clock, port), b.read(clock, port))));
  const extras = [
    ...(core === 'decoder' ? ['m_axis_tuser'] : []),
    ...(modal ? ['m_axis_tid'] : []),
  ];
  return logic.and(
    agree(['s_axis_tready', 'm_axis_tvalid']),
    logic.implies(
      a.bit(clock, 'm_axis_tvalid'),
      agree(['m_axis_tdata', 'm_axis_tlast', ...extras]),
    ),
  );
}

async function check({ logic }: Trace, agree: Bit): Promise<Verdict['outcome']> {
  const lemma = { claim: 'beats', name: 'equivalence', logic, given: [], then: { agree } } as const;
  return (await solve(lemma, TIME_LIMIT_MS)).outcome;
}

/** From any one state, both give the same outputs and the same next state: equal for all time. */
export async function sameLogic(pair: Pair): Promise<boolean> {
  const [ours, theirs] = [pair.original.registers, pair.mutant.registers];
  if (ours.length !== theirs.length) return false;
  const [a, b] = sideBySide(pair, 1, false);
  b.fix(0, theirs, a.read(0, ours));
  const sameNext = a.logic.equal(a.next(0, ours), b.next(0, theirs));
  return (await check(a, a.logic.and(sameNext, portsAgree(pair, a, b, 0)))) === 'proved';
}

/** A bounded check: can any inputs tell the two apart within `clocks` of a reset? */
export async function samePorts(pair: Pair, clocks: number): Promise<Verdict['outcome']> {
  const [a, b] = sideBySide(pair, clocks + 1, true);
  a.fix(0, pair.original.registers, 0);
  b.fix(0, pair.mutant.registers, 0);
  return check(a, a.logic.all(range(clocks).map((clock) => portsAgree(pair, a, b, clock + 1))));
}
