import { ToolError } from '../code/errors.js';
import { installCommand } from './debian.js';
import { executableFromEnv, findExecutable, type Program } from './program.js';

/** The C++ compiler that builds what Verilator writes: `$CXX`, or the first on the PATH. */
export function findCompiler(): Program {
  // Like make, take what follows the program in $CXX as its arguments: "ccache g++".
  const [first = '', ...args] = (process.env.CXX ?? '').trim().split(/\s+/);
  const launcher = args.length > 0 ? findExecutable(first) : undefined;
  if (launcher !== undefined) return { path: launcher, args };
  const path =
    executableFromEnv('CXX') ?? ['g++', 'clang++', 'c++'].map(findExecutable).find(Boolean);
  if (path !== undefined) return { path };
  throw new ToolError(
    `Verilator needs a C++ compiler, and none is here; run: ${installCommand('g++')}`,
  );
}
