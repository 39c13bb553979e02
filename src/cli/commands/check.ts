import type { Command } from 'commander';
import { DataError } from '../../code/errors.js';
import { readInteger } from '../../code/params.js';
import { survey, type Breach, type Survey } from '../../pool/reading/survey.js';
import { addExamples, readGcRange } from '../options.js';
import { print, printJson, Progress } from '../output.js';
import { counted, openInput } from '../streams.js';

interface Options {
  maxRun?: string;
  gc?: string;
  json?: boolean;
}

const RUN_RANGE = { min: 1, max: 1_000_000 };

export function define(command: Command): void {
  command
    .description('print the length, run and GC figures of any reads')
    .argument('<reads>', 'FASTA, FASTQ or a sequence a line, gzipped or not; - for standard input')
    .option('--max-run <letters>', 'fail if a read has a longer run of one letter')
    .option('--gc <low:high>', "fail if a read's GC content is outside this range, in percent")
    .option('--json', 'print the figures as JSON')
    .action(async (path: string, options: Options) => {
      const maxRun =
        options.maxRun === undefined
          ? undefined
          : readInteger('--max-run', options.maxRun, RUN_RANGE);
      const gc = options.gc === undefined ? undefined : readGcRange(options.gc);
      const progress = new Progress();
      const found = await survey(openInput(path, progress), { maxRun, gc }).finally(() =>
        progress.clear(),
      );
      if (options.json) printJson(found);
      else print(describe(found));
      const breaches = [
        ...breach(found.broken.maxRun, `a run longer than ${maxRun}`),
        ...breach(found.broken.gc, `GC content outside ${gc?.min}-${gc?.max}%`),
      ];
      if (breaches.length > 0) throw new DataError(`${breaches.join(', and ')}.`);
    });
  addExamples(command, 'dloco check pool.fasta --max-run 3 --gc 40:60');
}

function breach(found: Breach | undefined, what: string): string[] {
  if (found === undefined) return [];
  const verb = found.reads === 1 ? 'has' : 'have';
  return [`${counted(found.reads, 'read')} ${verb} ${what} (the first is read ${found.firstRead})`];
}

function describe({
  format,
  reads,
  letters,
  length,
  longestRun,
  gcPercent,
  otherLetters,
}: Survey): string {
  const others = Object.entries(otherLetters).map(([letter, count]) => `${letter} ${count}`);
  const spread =
    length && length.min < length.max ? ` to ${length.max}, mean ${length.mean.toFixed(1)}` : '';
  const rows = {
    format,
    reads,
    letters,
    length: length && `${length.min}${spread}`,
    'longest run': longestRun,
    GC: gcPercent && `${gcPercent.min.toFixed(1)}% to ${gcPercent.max.toFixed(1)}%`,
    'other letters': others.join(', ') || 'none',
  };
  return Object.entries(rows)
    .map(([name, value]) => `${name.padEnd(15)}${value ?? '-'}`)
    .join('\n');
}
