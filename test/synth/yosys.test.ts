import { describe, expect, it } from 'vitest';
import { pathToFileURL } from 'node:url';
import { ToolError } from '../../src/code/errors.js';
import { packagePath } from '../../src/package.js';
import { runYosys, tryYosys, verilogInput } from '../../src/tools/yosys.js';
import { run } from '../support/cli.js';

const inverter = (name) => `module ${name}(input a, output y); assign y = ~a; endmodule // ℓ\n`;

describe('the bundled Yosys', () => {
  it('takes files in and gives back the log and the files it made', async () => {
    const { files, log } = await runYosys({
      files: { 'rtl/a.v': inverter('a') },
      script: 'read_verilog rtl/a.v\nlog hello\nwrite_verilog rtl/out.v',
    });
    expect(Object.keys(files)).toEqual(['rtl/out.v']);
    expect(files['rtl/out.v']).toContain('module a(');
    expect(log).toContain('hello');
  });

  it('keeps a printed netlist apart from warnings and from what the design prints', async () => {
    const noisy = `module n(input a, output y); assign implicit = a; assign y = ~implicit;
      initial $display("hello"); endmodule`;
    const { files, log } = await runYosys({
      files: { 'n.v': noisy },
      script: 'read_verilog n.v; synth; write_json',
      output: 'n.json',
    });
    expect(Object.keys(JSON.parse(files['n.json']).modules)).toEqual(['n']);
    expect(log).toMatch(/implicitly declared/);
  });

  it('gives each of many jobs its own result, from a fresh design', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j'];
    const script = 'read_verilog in.v; write_json out.json';
    const results = await Promise.all(
      names.map((name) => runYosys({ files: { 'in.v': inverter(name) }, script })),
    );
    const modules = results.map(({ files }) => Object.keys(JSON.parse(files['out.json']).modules));
    expect(modules).toEqual(names.map((name) => [name]));
  });

  it('reports a failure with its reason and keeps what was written before it', async () => {
    const job = {
      files: { 'bad.v': 'module x;\nwhat is this endmodule' },
      script: 'tee -o before.txt log kept\nread_verilog bad.v',
    };
    expect(await tryYosys(job)).toMatchObject({
      status: 'failed',
      files: { 'before.txt': 'kept\n' },
    });
    await expect(runYosys(job)).rejects.toThrow(ToolError);
    await expect(runYosys(job)).rejects.toThrow(/^Yosys failed: bad\.v:2: syntax error/);
  });

  it('ends a run at its time limit, and goes on working', async () => {
    const hard =
      'module h(input [23:0] a, b, c, output y); assign y = a*(b+c) == a*b + a*c; endmodule';
    const job = { files: { 'h.v': hard }, script: 'read_verilog h.v; sat -prove y 1' };
    expect((await tryYosys({ ...job, timeLimitMs: 1000 })).status).toBe('timeout');
    await expect(runYosys({ ...job, timeLimitMs: 100 })).rejects.toThrow('within 0.1 s');
    expect((await runYosys({ script: 'log alive' })).log).toContain('alive');
  });

  it('reads sources whatever their paths hold', async () => {
    const paths = ['my dir/a; b.v', 'my_dir/a__b.v', '-lib.v', '../up #1.v'];
    const { files, read } = verilogInput(
      Object.fromEntries(paths.map((path, at) => [path, inverter(`m${at}`)])),
    );
    const result = await runYosys({ files, script: `${read}\nwrite_json out.json` });
    const { modules } = JSON.parse(result.files['out.json']);
    expect(Object.keys(modules).sort()).toEqual(['m0', 'm1', 'm2', 'm3']);
  });

  it('lets a program end with no shutdown, but not before its jobs', async () => {
    const url = pathToFileURL(packagePath('dist/tools/yosys.js'));
    const program = `const { runYosys } = await import(${JSON.stringify(url)});
      for (const n of [1, 2]) console.log((await runYosys({ script: 'log', timeLimitMs: 1e9 })).status);`;
    const { status, stdout } = await run(process.execPath, ['--input-type=module', '-e', program]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'ok\nok\n' });
  });
});
