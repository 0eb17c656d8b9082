// An earlier release, built from the repository's history.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { launch, root } from './lab.js';

export const releases = { '0.1.0': '737b082', '0.2.0': 'ae1a7f0' };

function build(commit, checkout) {
  const inRoot = (program, ...args) => execFileSync(program, args, { cwd: root, stdio: 'pipe' });
  // This fails in a shallow clone; `git fetch --unshallow` mends that.
  inRoot('git', '-c', 'safe.directory=*', 'archive', '--output', join(checkout, 'source.tar'), commit);
  inRoot('tar', '-xf', join(checkout, 'source.tar'), '-C', checkout);
  fs.symlinkSync(join(root, 'node_modules'), join(checkout, 'node_modules'));
  // The first loads these two only behind a proxy, and today's qq2 does without them.
  const script = join(checkout, 'scripts/build.js');
  const external = "$& external: ['http-proxy-agent', 'https-proxy-agent'],";
  if (commit === releases['0.1.0'])
    fs.writeFileSync(script, fs.readFileSync(script, 'utf8').replace('bundle: true,', external));
  inRoot(process.execPath, script);
}

/** Builds a release for the tests around the call. Returns `old(lab, program, ...args)`, which expects success. */
export function useRelease(version) {
  let checkout;
  beforeAll(() => {
    checkout = fs.mkdtempSync(join(root, `.cache/release-${version}-`));
    build(releases[version], checkout);
  });
  afterAll(() => fs.rmSync(checkout, { recursive: true, force: true }));
  return async (lab, program, ...args) => {
    const path = join(checkout, `dist/${program}.cjs`);
    const { code, stdout, stderr } = await launch(process.execPath, [path, ...args], {
      cwd: lab.dir,
      env: lab.env,
    }).done;
    expect({ args, code, stderr }).toMatchObject({ args, code: 0 });
    return stdout.trim();
  };
}
