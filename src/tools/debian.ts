import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ToolError } from '../code/errors.js';
import { findExecutable, mustRun, runProgram, type Program } from './program.js';

/** Other systems' package managers, and how each installs a package. */
const INSTALLERS = {
  brew: 'brew install',
  dnf: 'sudo dnf install',
  pacman: 'sudo pacman -S',
  zypper: 'sudo zypper install',
  apk: 'sudo apk add',
};

/** What this system's own package manager would call each package, where that is not Debian's name. */
const RENAMED: Record<string, string> = {
  'brew iverilog': 'icarus-verilog',
  'brew g++': 'gcc',
  'dnf g++': 'gcc-c++',
  'pacman g++': 'gcc',
  'zypper g++': 'gcc-c++',
};

/** The one command that installs Debian's package `name`, or its like, on this system. */
export function installCommand(name: string): string {
  if (process.platform === 'win32') return 'wsl --install, and run dloco inside WSL';
  if (hasApt()) return `sudo apt-get install ${name}`;
  for (const [manager, command] of Object.entries(INSTALLERS)) {
    if (findExecutable(manager)) return `${command} ${RENAMED[`${manager} ${name}`] ?? name}`;
  }
  return `conda install -c conda-forge ${name === 'g++' ? 'cxx-compiler' : name}`;
}

export function hasApt(): boolean {
  return findExecutable('apt-get') !== undefined && findExecutable('dpkg-deb') !== undefined;
}

/**
 * Unpacks a package of this system's release into `folder`, with no need of root. apt checks the
 * archive's signatures as it does for an installation.
 */
export async function unpackPackage(name: string, folder: string): Promise<void> {
  if (!hasApt()) {
    throw new ToolError(
      `Only Debian and Ubuntu can fetch ${name} into the cache; here, run: ${installCommand(name)}`,
    );
  }
  const cwd = join(folder, 'download');
  mkdirSync(cwd);
  const download = ['download', name];
  if ((await runProgram({ path: 'apt-get' }, download, { cwd })).status !== 0) {
    // The system's lists are absent or stale, and only root may renew them.
    const apt = privateApt(cwd);
    const updated = await runProgram(apt, ['update'], { cwd });
    const offline = /^[WE]: Failed to fetch/m.test(updated.stderr);
    const advice = offline ? ' (check the network and the sources of apt)' : '';
    await mustRun(`download ${name}${advice}`, apt, download, { cwd });
  }
  const archive = readdirSync(cwd).find((file) => file.endsWith('.deb'));
  if (archive === undefined) {
    throw new ToolError(`apt-get gave no package for ${name}; run: ${installCommand(name)}`);
  }
  await mustRun(`unpack ${archive}`, { path: 'dpkg-deb' }, ['-x', join(cwd, archive), folder]);
  rmSync(cwd, { recursive: true });
}

/** apt with the system's sources, keys and proxy, but with its lists and cache in `folder`. */
function privateApt(folder: string): Program {
  for (const part of ['lists/partial', 'cache/archives/partial']) {
    mkdirSync(join(folder, part), { recursive: true });
  }
  // The system's hooks would tidy the system's caches, which are not ours to touch.
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'];
  const noHooks = join(folder, 'apt.conf');
  writeFileSync(noHooks, hooks.map((hook) => `#clear APT::Update::${hook};\n`).join(''));
  const settings = [`Dir::State::Lists=${folder}/lists`, `Dir::Cache=${folder}/cache`];
  return { path: 'apt-get', args: ['-c', noHooks, ...settings.flatMap((s) => ['-o', s])] };
}
