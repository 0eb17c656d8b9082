// What libvirt keeps of a guest in folders of its own is overwritten along with the disks.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describeAsRoot, startSession, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { newCloneLab } from '../support/qq2clone.js';

const tpm = "<tpm model='tpm-tis'><backend type='emulator' version='2.0'/></tpm>";

function suite(start) {
  let daemon;
  beforeAll(async () => (daemon = await start()));
  afterAll(() => daemon.stop());

  test('rm-wipe overwrites a managed save and the state of a TPM', async () => {
    const lab = newCloneLab(daemon);
    define(
      daemon,
      domainXml('vault', diskXml(makeDisk(daemon, `${daemon.poolDir}/vault/vault.qcow2`)) + tpm),
    );
    await lab.exits(0, 'import-template vault');
    await lab.exits(0, '-t vault clone');
    daemon.virsh('managedsave', 'vault-1');
    const found = execFileSync('find', [daemon.dir, '-name', 'vault-1.save', '-o', '-name', '*.permall']);
    const files = String(found).trim().split('\n');
    // An open file shows what became of its content, once its name is gone.
    const opened = files.map((path) => fs.openSync(path));

    await lab.exits(0, '-t vault rm-wipe 1');
    const contents = opened.map((file) => fs.readFileSync(file));
    opened.forEach((file) => fs.closeSync(file));
    expect(files.filter(fs.existsSync)).toEqual([]);
    expect(contents.map((bytes) => bytes.length > 0 && bytes.every((byte) => byte === 0))).toEqual([
      true,
      true,
    ]);
  });
}

describe('on a session daemon', () => suite(startSession));
describeAsRoot('on a system daemon', () => suite(startSystem));
