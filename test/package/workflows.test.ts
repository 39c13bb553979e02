import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/package.js';
import { dloco } from '../support/cli.js';

const workflow = (path) => parse(readFileSync(packagePath(path), 'utf8'));

test('the example workflow uses commands and flags that exist', async () => {
  const { steps } = workflow('examples/github-actions.yml').jobs.regression;
  const commands = steps.flatMap(({ run }) => /^npx (?:dloco )?(.*)/.exec(run)?.[1] ?? []);
  expect(commands.map((line) => line.split(' ')[0])).toEqual(['gen-rtl', 'setup', 'cosim']);
  for (const line of commands) {
    const { status, stdout } = await dloco([line.split(' ')[0], '--help']);
    expect(status).toBe(0);
    for (const flag of line.match(/--[\w-]+/g) ?? []) expect(stdout).toContain(`  ${flag} `);
  }
});

test("this project's workflow runs every shard of the regression", () => {
  const { strategy, steps } = workflow('.github/workflows/ci.yml').jobs.regress;
  const [, total] = /^make regress SHARD=\$\{\{ matrix\.shard \}\}\/(\d+)$/.exec(steps.at(-1).run);
  expect(strategy.matrix.shard).toEqual(Array.from({ length: +total }, (_, at) => at + 1));
});
