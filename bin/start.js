import process from 'node:process';

/** Runs a command line. A clone has no dist/ until it is built, so that is loaded only now. */
export async function start(args) {
  const built = await import('../dist/cli/main.js').catch((error) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    process.stderr.write('error: dloco-rtl is not built yet; run "npm install" in its folder.\n');
    process.exitCode = 3;
  });
  await built?.main(args);
}
