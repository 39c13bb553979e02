import type { Command } from 'commander';
import { DataError } from '../../code/errors.js';
import { readInteger } from '../../code/params.js';
import type { Problem, ProofReport } from '../../verify/prove/prove.js';
import { addRtlOptions, readRtl } from '../design-source.js';
import { addExamples } from '../options.js';
import { print, printJson, Progress, table } from '../output.js';

export function define(command: Command): void {
  addRtlOptions(command)
    .description('prove both cores for every message, frame and stall, with a SAT solver')
    .option('--timeout <seconds>', 'give up on a lemma after this long; that is a failure', '600')
    .option('--json', 'print the result as JSON')
    .action(async (options: { timeout: string; json?: boolean }) => {
      const seconds = readInteger('--timeout', options.timeout, { min: 1, max: 86_400 });
      const rtl = readRtl(command);
      const { prove } = await import('../../verify/prove/prove.js');
      const progress = new Progress();
      const report = await prove(rtl, {
        timeLimitMs: 1000 * seconds,
        onProgress: (core, lemma, done) => progress.update(`${core}: ${done} lemmas, at ${lemma}`),
      }).finally(() => progress.clear());
      if (options.json) printJson(report);
      else print(describe(report, rtl.config.name));
      if (!report.proved) throw new DataError(`${rtl.config.name} is not proved.`);
    });
  addExamples(
    command,
    'dloco prove --m 21 --l 3 --arch pipelined',
    'dloco prove --rtl rtl-out/dloco_m21_l3',
  );
}

function describe({ proved, claims, problems, premisesMet }: ProofReport, name: string): string {
  const rows = claims.map((c) => [c.core, c.mode ?? 'all', c.statement, c.lemmas, c.status]);
  const lemmas = claims.reduce((sum, claim) => sum + claim.lemmas, 0);
  const verdict = `PROVED: both cores of ${name}, by ${lemmas} lemmas. The ${premisesMet} that have premises were each shown satisfiable.`;
  return [
    table(['core', 'mode', 'claim', 'lemmas', 'result'], rows),
    ...(proved ? [verdict] : problems.map(describeProblem)),
  ].join('\n\n');
}

function describeProblem({ core, mode, kind, detail, broken, values, example }: Problem): string {
  const lemma = `The ${core}'s proof for ${detail}${mode ? ` in mode ${mode}` : ''}`;
  if (kind === 'timeout') return `${lemma} ran out of time; raise --timeout.`;
  if (kind === 'vacuous') return `${lemma} has premises that nothing meets, so it says nothing.`;
  if (kind === 'unreadable') {
    return `The proofs cannot follow the ${core}: ${detail}. Undo that edit, or check it with dloco cosim.`;
  }
  const state = Object.entries(values ?? {}).map(([name, value]) => `  ${name}: ${value}`);
  const strand = example && [
    `From reset, the strand of ${core === 'encoder' ? 'messages' : 'frames'} ${example.input.join(' ')} goes wrong at beat ${example.beat}:`,
    `  wanted ${example.wanted}`,
    `  got    ${example.got}`,
  ];
  return [
    `${lemma} fails. It needs that ${broken?.join(', and that ')}.${state.length ? ' Not so for:' : ''}`,
    ...state,
    ...(strand ?? [
      'No short strand into a ready sink shows it; dloco cosim tries stalls and resets too.',
    ]),
  ].join('\n');
}
