// This machine's sh and tar stand in for a guest's. test/debian copies over ssh and through a real agent.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ByteReader } from '../../src/images/packing/byte-reader.js';
import { receive } from '../../src/operations/clones/copy/receive.js';
import { marker } from '../../src/operations/clones/copy/scripts.js';
import { send } from '../../src/operations/clones/copy/send.js';
import { endOfArchive, entriesIn, headerOf } from '../../src/images/packing/tar.js';
import { agentShell } from '../../src/operations/clones/shells/agent.js';
import { scriptFailure } from '../../src/operations/clones/shells/shell.js';
import { makeTree, oddName, treeAt } from '../support/trees.js';

let dir, umask;
beforeEach(() => {
  umask = process.umask(0o022);
  dir = fs.mkdtempSync(join(tmpdir(), 'qq2-'));
  makeTree(`${dir}/tree`);
  for (const name of ['to', 'expected']) {
    fs.mkdirSync(`${dir}/${name}/old/tree`, { recursive: true });
    fs.writeFileSync(`${dir}/${name}/old/tree/kept`, 'kept');
    fs.writeFileSync(`${dir}/${name}/old/tree/..private`, 'old', { mode: 0o640 });
    fs.writeFileSync(`${dir}/${name}/file`, 'old', { mode: 0o600 });
    fs.symlinkSync('file', `${dir}/${name}/alias`);
  }
  fs.writeFileSync(`${dir}/plain`, 'new');
  fs.symlinkSync('plain', `${dir}/shortcut`);
});
afterEach(() => {
  process.umask(umask);
  fs.rmSync(dir, { recursive: true });
});

/** `alter` may change the pieces of the input on their way. */
const shellWith = (alter = (pieces) => pieces) =>
  async function* (script, input = []) {
    const pieces = [];
    for await (const piece of input) pieces.push(piece);
    const { status, stdout, stderr } = spawnSync('sh', ['-c', script], {
      input: Buffer.concat(alter(pieces)),
      env: { PATH: process.env.PATH, HOME: dir },
    });
    yield stdout;
    if (status !== 0) throw scriptFailure(status, stderr.toString());
  };
const sending = (...pieces) =>
  async function* () {
    for (const piece of pieces) {
      if (piece instanceof Error) throw piece;
      yield Buffer.from(piece);
    }
  };
const failure = (exitCode, message) => ({ exitCode, message: expect.stringMatching(message) });
const expectNoChange = () => expect(treeAt(`${dir}/to`)).toEqual(treeAt(`${dir}/expected`));

describe.each([
  ['to a guest', (from, to) => send(shellWith(), `${dir}/${from}`, `~/to/${to}`)],
  ['from a guest', (from, to) => receive(shellWith(), from, `${dir}/to/${to}`)],
])('%s', (_, copy) => {
  test.each([
    ['tree', ''],
    ['tree', oddName],
    ['tree/', 'new/'],
    ['tree', 'old'],
    ['tree/.', 'old/tree'],
    [`tree/${oddName}`, 'old/'],
    ['plain', 'file'],
    ['plain', 'alias'],
    ['shortcut', '.'],
  ])('%j to %j ends as with cp', async (from, to) => {
    execFileSync('cp', ['-RH', `${dir}/${from}`, `${dir}/expected/${to}`]);
    await copy(from, to);
    expect(treeAt(`${dir}/to`)).toEqual(treeAt(`${dir}/expected`));
  });

  test.each([
    ['none', '', 10, /none.* (does not exist|no such file)/],
    ['plain', 'none/', 10, /none/],
    ['tree', 'none/new', 10, /none/],
    ['tree', 'file', 18, /file"? is not a folder/],
  ])('%j to %j is refused', async (from, to, code, message) => {
    await expect(copy(from, to)).rejects.toMatchObject(failure(code, message));
    expectNoChange();
  });

  test('a second copy replaces links, and follows none', async () => {
    await copy('tree', '');
    fs.rmSync(`${dir}/to/tree/..private`);
    fs.symlinkSync('../file', `${dir}/to/tree/..private`);
    await copy('tree', '');
    expect(treeAt(`${dir}/to`)).toEqual({ ...treeAt(`${dir}/expected`), tree: treeAt(`${dir}/tree`) });
  });

  test('a link in the place of a folder stops the copy before anything is replaced', async () => {
    for (const name of ['to', 'expected']) fs.symlinkSync('..', `${dir}/${name}/old/tree/empty`);
    await expect(copy('tree', 'old')).rejects.toMatchObject(failure(18, /empty"? is not a folder/));
    expectNoChange();
  });

  test('a file that is replaced becomes executable for those who may read it', async () => {
    await copy(`tree/${oddName}`, 'file');
    expect(treeAt(`${dir}/to/file`)).toBe('700 #!/bin/sh\n');
  });

  test('hard links become files, and a pipe is left out, refused as a source and never replaced', async () => {
    fs.linkSync(`${dir}/tree/${oddName}`, `${dir}/tree/twin`);
    const whole = treeAt(`${dir}/tree`);
    execFileSync('mkfifo', [`${dir}/tree/pipe`]);
    expect(await copy('tree', '')).toMatchObject({ files: 7, skipped: [expect.stringMatching(/\/pipe$/)] });
    expect(treeAt(`${dir}/to/tree`)).toEqual(whole);
    await expect(copy('tree/pipe', '')).rejects.toMatchObject(failure(18, /neither a file nor a folder/));
    await expect(copy('plain', '../tree/pipe')).rejects.toMatchObject(failure(18, /is not a file/));
  });
});

test.each([
  ['within a file', (pieces) => pieces.slice(0, 1)],
  ['between entries', (pieces) => [...pieces.slice(0, -2), endOfArchive]],
])('an archive that is cut %s changes nothing in the guest', async (_, cut) => {
  await expect(send(shellWith(cut), `${dir}/plain`, 'to/file')).rejects.toMatchObject({ exitCode: 10 });
  expectNoChange();
});

describe('what a guest sends', () => {
  const entry = (kind, name, more) => headerOf({ kind, name, mode: 0o755, size: 0, ...more });
  const start = [`${marker}folder\n`, entry('folder', './')];
  const fetch = (...pieces) => receive(sending(...pieces), 'tree', `${dir}/to/old`);

  test.each([
    ['a name with ..', () => [entry('file', './../../new')]],
    ['an absolute name', () => [entry('file', `${dir}/to/new`)]],
    ['a folder named ..', () => [entry('folder', './..'), entry('file', './../new')]],
    ['a file behind a link', () => [entry('link', './a', { target: `${dir}/to` }), entry('file', './a/new')]],
    ['a file over a link', () => [entry('link', './a', { target: `${dir}/to/file` }), entry('file', './a')]],
    ['a folder over a link', () => [entry('link', './a', { target: `${dir}/to` }), entry('folder', './a')]],
    ['a hard link that leads out', () => [entry('hardLink', './a', { target: './../../../../file' })]],
  ])('is refused if it has %s', async (_, entries) => {
    await expect(fetch(...start, ...entries(), endOfArchive)).rejects.toMatchObject({ exitCode: 20 });
    expectNoChange();
  });

  test('cannot make the copy itself a link, nor read a file through a hard link to a link', async () => {
    const link = (name) => entry('link', name, { target: `${dir}/plain` });
    await expect(fetch(start[0], link('.'), endOfArchive)).rejects.toMatchObject({ exitCode: 20 });
    await fetch(...start, link('./a'), entry('hardLink', './b', { target: './a' }), endOfArchive);
    expect(treeAt(`${dir}/to/old/tree/b`)).toBe(`-> ${dir}/plain`);
  });

  test.each([
    ['ends early', [...start, entry('file', './kept', { size: 9 }), 'new'], /cut off/],
    ['is no archive', [...start, 'x'.repeat(512)], /damaged/],
    ['has an endless name', [...start, entry('file', `./${'x'.repeat(2 ** 21)}`)], /damaged/],
    ['fails after its end', [...start, entry('file', './kept'), endOfArchive, new Error('lost')], /lost/],
  ])('changes nothing if it %s', async (_, pieces, message) => {
    await expect(fetch(...pieces)).rejects.toThrow(message);
    expectNoChange();
  });

  test("loses its set-user-ID bit, and what the account's shell printed before it", async () => {
    await receive(sending(`Welcome\n${marker}4777\nnew`), 'new', `${dir}/to`);
    await fetch(...start, entry('file', './new', { mode: 0o6777 }), endOfArchive);
    expect([treeAt(`${dir}/to/new`), treeAt(`${dir}/to/old/tree/new`)]).toEqual(['755 new', '755 ']);
  });

  test("may be in POSIX's format", async () => {
    const archive = execFileSync('tar', ['--format=pax', '-cf', '-', '.'], { cwd: `${dir}/tree` });
    await receive(sending(start[0], archive), 'tree', `${dir}/to`);
    expect(treeAt(`${dir}/to/tree`)).toEqual(treeAt(`${dir}/tree`));
  });
});

test('a size of 8 GiB and more is written as tar reads it, and read back', async () => {
  const input = headerOf({ kind: 'file', name: 'big', mode: 0o644, size: 2 ** 33 + 1 });
  expect(spawnSync('tar', ['-tvf', '-'], { input }).stdout.toString()).toContain(` ${2 ** 33 + 1} `);
  expect((await entriesIn(new ByteReader(sending(input)())).next()).value.size).toBe(2 ** 33 + 1);
});

test('an agent that may not run commands says how to allow them', async () => {
  const supported_commands = [
    'exec',
    'exec-status',
    'file-open',
    'file-close',
    'file-read',
    'file-write',
  ].map((name) => ({ name: `guest-${name}`, enabled: name.startsWith('file') }));
  const virt = {
    domainQemuAgentCommand: async (_, command) =>
      command.includes('guest-info')
        ? JSON.stringify({ return: { supported_commands } })
        : Promise.reject(new Error('disabled')),
  };
  await expect(send(agentShell({ host: { virt } }, 'root'), `${dir}/plain`, '')).rejects.toMatchObject(
    failure(16, /does not allow guest-exec or guest-exec-status; .*\/etc\/sysconfig\/qemu-ga/),
  );
});
