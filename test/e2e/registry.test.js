// Images through Debian's docker-registry, with skopeo as the witness in both directions.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { startRegistry } from '../../scripts/setup/registry.js';
import { digestOf, newStore } from '../support/containers.js';
import { startSession } from '../support/daemons.js';
import { diskXml, domainXml, makeDisk } from '../support/domains.js';
import { across } from '../support/hosts.js';
import { imageInfo, newLab, qemuImg, readPattern, until, writePattern } from '../support/lab.js';
import { password, skopeo, startWithPassword, startWithTokens, user, witness } from '../support/registry.js';
import { freePort, status, useWeb } from '../support/web.js';

const web = useWeb();
let daemon, registry;
const others = [];
const lasting = async (starting) => others[others.push(await starting) - 1];
beforeAll(async () => {
  daemon = await startSession();
  registry = await lasting(startRegistry(join(daemon.dir, 'registry')));
});
afterAll(async () => {
  await Promise.all(others.map((one) => one.stop()));
  await daemon.stop();
});

const requests = (pattern, { log } = registry) => log().match(new RegExp(`"${pattern}.* HTTP/`, 'g')) ?? [];

/** Has skopeo push an index whose disk for amd64 begins with `byte`, and returns its digest. */
async function publish(lab, byte, reference, ...options) {
  const { blobs, image, index } = newStore();
  const [arm, amd] = Object.entries({ arm64: 1, amd64: byte }).map(([architecture, first]) => {
    fs.copyFileSync(join(lab.dir, 'blank.qcow2'), lab.write('root/disk/os.qcow2', ''));
    writePattern(join(lab.dir, 'root/disk/os.qcow2'), first);
    return image([execFileSync('tar', ['-cC', join(lab.dir, 'root'), '--format=posix', '.'])], {
      architecture,
    });
  });
  lab.write('layout/index.json', JSON.stringify({ schemaVersion: 2, manifests: [index([arm, amd])] }));
  lab.write('layout/oci-layout', '{"imageLayoutVersion":"1.0.0"}');
  for (const [digest, bytes] of blobs) lab.write(`layout/blobs/${digest.replace(':', '/')}`, bytes);
  await skopeo(lab, 'copy', '--dest-tls-verify=false', ...options, 'oci:layout', `docker://${reference}`);
  return skopeo(lab, 'inspect', '--raw', '--tls-verify=false', `docker://${reference}`);
}

test("skopeo's images become clones, as an index or alone, in OCI and Docker media types", async () => {
  const lab = newLab(daemon);
  const kinds = {
    index: [['--all'], 'oci.image.index'],
    list: [['--all', '--format=v2s2'], 'docker.distribution.manifest.list'],
    docker: [['--format=v2s2'], 'docker.container.image'],
    zstd: [['--dest-compress-format=zstd'], 'tar+zstd'],
  };
  const names = Object.keys(kinds);
  const oci = (name) => `${registry.host}/kinds/${name}:1`;
  for (const [at, name] of names.entries())
    expect(await publish(lab, 10 + at, oci(name), ...kinds[name][0])).toContain(kinds[name][1]);
  lab.declare(Object.fromEntries(names.map((name) => [name, { image: { oci: oci(name) } }])));
  await lab.converge();
  expect(names.map((name) => readPattern(lab.disk(name, 1)))).toEqual([10, 11, 12, 13]);
  await lab.destroy();
});

test('a moved tag outdates clones after --pull, and a digest needs no network', async () => {
  const lab = newLab(daemon);
  const oci = `${registry.host}/moving:1`;
  const digest = digestOf(await publish(lab, 7, oci, '--all'));
  lab.declare({ vm: { image: { oci } } });
  await lab.converge();
  await publish(lab, 8, oci, '--all');
  expect(await lab.planned()).toEqual([]);
  await lab.converge('--pull');
  expect(await lab.planned()).toEqual(['outdated vm:1']);

  const asked = requests('\\w+ /v2/moving').length;
  await lab.ok('plan', '--offline');
  fs.rmSync(join(lab.dir, '.cache'), { recursive: true });
  lab.declare({ vm: { image: { oci: `${oci}@${digest}` }, count: 2 } });
  expect(await lab.planned()).toEqual(['create vm:2', 'remove base']);
  await lab.converge();
  expect([readPattern(lab.disk('vm', 2)), requests('\\w+ /v2/moving').length]).toEqual([7, asked]);

  lab.declare({ vm: { image: { oci } } });
  await lab.converge('--replace', 'vm:1');
  expect([readPattern(lab.disk('vm', 1)), lab.bases().length]).toEqual([8, 1]);

  lab.declare({ vm: { image: { oci: `${registry.host}/moving:2` }, count: 2 } });
  await lab.fails(13, /has no tag "2" in moving/, 'apply', '--yes');
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
});

test('a push is a containerDisk to skopeo, needs no host, and is skipped the second time', async () => {
  const lab = newLab(daemon);
  const disk = Buffer.concat([randomBytes(5 * 2 ** 20), Buffer.alloc(2 ** 21 + 512, 'qq2')]);
  lab.write('disk.xz', execFileSync('xz', ['-0'], { input: disk, maxBuffer: 2 ** 24 }));
  lab.write('disk.raw', disk);
  const connection = `qemu+tcp://127.0.0.1:${await freePort()}/system`;
  lab.declare({ packed: { image: 'disk.xz' }, plain: { image: 'disk.raw' } }, { connection });
  const reference = `${registry.host}/pushed:1`;
  const digest = (await lab.ok('image', 'push', 'packed', reference)).trim();

  expect(digest).toBe(
    digestOf(await skopeo(lab, 'inspect', '--raw', '--tls-verify=false', `docker://${reference}`)),
  );
  const seen = await witness(lab, reference);
  expect(seen.listing).toMatch(/^dr-xr-xr-x 107\/107 .* disk\/\n-r--r--r-- 107\/107 .* disk\/disk.img\n$/);
  expect(fs.readFileSync(seen.disk).equals(disk)).toBe(true);
  expect(seen.config).toMatchObject({
    architecture: 'amd64',
    os: 'linux',
    rootfs: { diff_ids: [digestOf(seen.tar)] },
  });
  expect(seen.manifest.layers[0].size).toBeLessThan(5.1 * 2 ** 20);

  const uploads = requests('P\\w+ /v2/pushed/blobs');
  const again = await lab.json('image', 'push', 'plain', `${registry.host}/pushed:2`);
  expect(again).toMatchObject({ digest, reference: `${registry.host}/pushed@${digest}`, uploaded: false });
  expect([uploads.length, requests('P\\w+ /v2/pushed/blobs').length]).toEqual([4, 4]);

  await lab.fails(12, /names no registry/, 'image', 'push', 'plain', 'lab/web:1');
  await lab.fails(12, /has a digest/, 'image', 'push', 'plain', again.reference);
  await lab.fails(12, /did you mean "plain"/, 'image', 'push', 'plian', reference);
});

test("a host's disk is pushed as it is, or flattened if it has a backing file", async () => {
  const lab = newLab(daemon);
  const [lower, upper] = ['lower', 'upper'].map((name) => join(daemon.poolDir, `golden/${name}.qcow2`));
  makeDisk(daemon, lower);
  execFileSync('qemu-io', ['-c', 'write -P 5 0 9M', lower], { stdio: 'pipe' });
  qemuImg('create', '-f', 'qcow2', '-F', 'qcow2', '-b', lower, upper);
  writePattern(upper, 6);
  daemon.own(upper);
  lab.write('one.xml', domainXml('one', diskXml(upper)));
  lab.write('two.xml', domainXml('two', diskXml(upper) + diskXml(lower).replace('vda', 'vdb')));
  lab.declare({
    flat: { image: { volume: lower } },
    chain: { xml: 'one.xml' },
    linked: { xml: 'one.xml', copy: false },
    two: { xml: 'two.xml' },
  });
  const to = (name) => ['image', 'push', name, `${registry.host}/host/${name}:1`];
  await lab.ok(...to('flat'));
  expect(fs.readFileSync((await witness(lab, to('flat')[3])).disk).equals(fs.readFileSync(lower))).toBe(true);
  expect(lab.files()).toEqual([]);

  await lab.fails(13, /has a backing file; take `copy: false` out/, ...to('linked'));
  await lab.fails(13, /has several disks/, ...to('two'));
  await lab.ok(...to('chain'));
  const { disk } = await witness(lab, to('chain')[3]);
  expect(imageInfo(disk)).not.toHaveProperty('backing-filename');
  expect(qemuImg('compare', disk, upper)).toMatch(/identical/);
});

test('an image goes from a commit on one host to clones on two others', async () => {
  const hosts = { a: daemon, b: await lasting(startSession()), c: await lasting(startSession()) };
  const lab = across(newLab(daemon), hosts);
  lab.spread({ web: { count: 3 } }, { a: {}, b: {}, c: {} });
  await lab.converge();
  const { host, domain } = await lab.json('image', 'prepare', 'web');
  hosts[host].virsh('destroy', domain);
  writePattern(lab.diskOn(hosts[host], 'web-0'), 9);

  const file = () => fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8');
  const [before, files] = [file(), lab.filesOn(hosts[host])];
  await lab.fails(12, /add --push/, 'image', 'commit', 'web');
  const strict = await lasting(startWithTokens(join(lab.dir, 'strict')));
  const commit = ['image', 'commit', 'web', '--push', `${strict.host}/lab/web:2`];
  await lab.fails(13, /cannot push to .* without a login/, ...commit);
  expect([file(), lab.filesOn(hosts[host])]).toEqual([before, files]);

  lab.write(
    '.docker/config.json',
    JSON.stringify({ auths: { [strict.host]: { auth: btoa(`${user}:${password}`) } } }),
  );
  const { digest, bases } = await lab.json(...commit);
  expect(file()).toBe(before.replace('blank.qcow2', `{ oci: "${strict.host}/lab/web@${digest}" }`));
  expect(readPattern((await witness(lab, `${strict.host}/lab/web:2`)).disk)).toBe(9);

  fs.rmSync(join(lab.dir, '.docker'), { recursive: true });
  await lab.converge('--replace', 'web');
  const patterns = Object.values(hosts).map((one) =>
    lab.clonesOn(one).map((name) => readPattern(lab.diskOn(one, name))),
  );
  expect(patterns).toEqual([[9], [9], [9]]);
  expect(requests('GET /v2/lab/web/blobs', strict).length).toBe(2 + 2);
  await lab.ok('image', 'remove', '--yes', basename(bases.vda));
  await lab.ok('apply', '--yes', '--destroy');
  expect(Object.values(hosts).flatMap(lab.filesOn)).toEqual([]);
});

test('a commit keeps the staging guest unless its very disk is pushed, and holds no lock meanwhile', async () => {
  const lab = newLab(daemon);
  lab.write('vm.xml', domainXml('vm', diskXml(makeDisk(daemon, join(daemon.poolDir, 'golden/vm.qcow2')))));
  for (const unfit of [{ xml: undefined, domain: 'vm' }, { base: { vda: '/a' } }, { copy: false }]) {
    lab.declare({ vm: { xml: 'vm.xml', ...unfit } });
    await lab.fails(
      12,
      /cannot stand beside a pushed image/,
      'image',
      'commit',
      'vm',
      '--push',
      `${registry.host}/vm:1`,
    );
  }
  lab.declare({ vm: { xml: 'vm.xml' } });
  await lab.ok('image', 'prepare', 'vm');
  daemon.virsh('destroy', lab.domain('vm', 0));
  const file = () => fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8');
  const before = file();

  let meanwhile;
  const { host } = await web.serve(async (request, response) => {
    await request.toArray();
    const code = { HEAD: 404, POST: 202 }[request.method] ?? (await meanwhile());
    response.writeHead(code, { location: '/up' }).end();
  });
  meanwhile = () => 400;
  await lab.fails(13, /answered 400/, 'image', 'commit', 'vm', '--push', `${host}/vm:1`);
  meanwhile = async () => {
    meanwhile = () => 201;
    writePattern(lab.disk('vm', 0), 3);
    return (await lab.qq2('apply', '--yes', '--lock-timeout', '1s')).code === 0 ? 201 : 400;
  };
  await lab.fails(13, /has changed since it was copied/, 'image', 'commit', 'vm', '--push', `${host}/vm:1`);
  expect([file(), lab.states()]).toEqual([before, { 'vm-0': 'off', 'vm-1': 'off' }]);

  await lab.ok('image', 'commit', 'vm', '--push', `${registry.host}/vm:1`);
  await lab.converge('--replace', 'vm');
  expect([readPattern(lab.disk('vm', 1)), lab.states()]).toEqual([3, { 'vm-1': 'off' }]);
});

test('Ctrl-C ends the wait for a registry', async () => {
  const lab = newLab(daemon);
  const { host, requests: seen } = await web.serve(status(429, { 'retry-after': 100 }));
  lab.declare({ vm: { image: { oci: `${host}/vm:1` } } });
  for (const args of [
    ['image', 'prepare', 'vm'],
    ['image', 'push', 'vm', `${registry.host}/vm:1`],
  ]) {
    const { child, done } = lab.start('qq2', args);
    await until(() => seen.pop(), 'a request');
    child.kill('SIGINT');
    expect(await done).toMatchObject({ code: 130, stderr: expect.stringMatching(/^qq2: interrupted/m) });
  }
});

test("over TLS with a password, qq2 takes skopeo's login or a helper's, and prints neither", async () => {
  const lab = newLab(daemon);
  const secure = await lasting(startWithPassword(join(lab.dir, 'secure')));
  const oci = `${secure.host}/lab/web:1`;
  writePattern(join(lab.dir, 'blank.qcow2'), 4);
  lab.declare({ source: { count: 0 } });
  const push = ['-v', 'image', 'push', 'source', oci];
  await lab.fails(13, /NODE_EXTRA_CA_CERTS/, ...push.slice(1));
  Object.assign(lab.env, { NODE_EXTRA_CA_CERTS: secure.certificate, XDG_RUNTIME_DIR: lab.dir });
  const printed = [];
  const says = async (code, message, ...args) => {
    printed.push(await lab.qq2(...args));
    expect(printed.at(-1)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  };
  await says(13, /refuses access without a login/, ...push);
  await skopeo(lab, 'login', '--tls-verify=false', '-u', user, '-p', password, secure.host);
  await says(0, /Pushed/, ...push);
  expect(readPattern((await witness(lab, oci)).disk)).toBe(4);

  fs.rmSync(join(lab.dir, 'containers/auth.json'));
  lab.write('.docker/config.json', '{ "credsStore": "lab" }');
  lab.declare({ vm: { image: { oci } } });
  await says(13, /docker-credential-lab is not installed/, '-v', 'apply', '--yes');
  lab.env.PATH += `:${lab.dir}`;
  const helper = (Secret, code = 0) => {
    const answer = JSON.stringify({ Username: user, Secret });
    const script = `#!/bin/sh\n[ "$1 $(cat)" = "get ${secure.host}" ] && echo '${answer}' | tee /dev/stderr\nexit ${code}`;
    fs.chmodSync(lab.write('docker-credential-lab', script), 0o755);
  };
  helper(password, 1);
  await says(13, /docker-credential-lab failed/, '-v', 'apply', '--yes');
  helper('wrong sesame');
  await says(13, /refuses the login from docker-credential-lab/, '-v', 'apply', '--yes');
  helper(password);
  await says(0, /✓ base for vm +download/, '-v', 'apply', '--yes');
  expect(readPattern(lab.disk('vm', 1))).toBe(4);
  expect(JSON.stringify(printed)).not.toMatch(new RegExp(`sesame|${btoa(`${user}:${password}`)}`));
});
