import { Command, CommanderError } from 'commander';
import { DataError, ToolError, UsageError } from '../code/errors.js';
import { VERSION } from '../package.js';

/** Each is a file in commands/ that exports `define`. Only the one that runs is loaded. */
const COMMANDS = [
  'gen-rtl',
  'cosim',
  'report',
  'prove',
  'explore',
  'encode',
  'decode',
  'check',
  'channel',
  'compare',
  'setup',
  'verilator',
];

interface CommandFile {
  define: (command: Command) => void;
}

export async function main(args: readonly string[]): Promise<void> {
  // A reader such as `head` may stop early, which is no failure of ours.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    process.exit(error.code === 'EPIPE' ? undefined : report(error));
  });
  const program = new Command('dloco')
    .description('D-LOCO codes for DNA data storage: Verilog cores, their checks, and file tools.')
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText('after', '\nExample:\n  dloco gen-rtl --m 21 --l 3 && dloco cosim --m 21 --l 3');
  try {
    for (const name of COMMANDS.includes(args[0] ?? '') ? args.slice(0, 1) : COMMANDS) {
      const { define } = (await import(`./commands/${name}.js`)) as CommandFile;
      define(program.command(name));
    }
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  }
}

/** Says what went wrong in a sentence, and gives the exit status for it. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const message = error instanceof Error ? error.message : String(error);
  const status = error instanceof UsageError ? 2 : error instanceof ToolError ? 3 : 1;
  const foreseen =
    status !== 1 || error instanceof DataError || (error instanceof Error && 'syscall' in error);
  const advice = foreseen ? '' : ' (this is a fault in dloco-rtl; please report it)';
  process.stderr.write(`error: ${message}${advice}\n`);
  return status;
}
