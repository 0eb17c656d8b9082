// On qemu:///system, QEMU is another user than the daemon, which changes the owners of files as guests start.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { readPattern, writePattern } from '../support/lab.js';
import { newCloneLab } from '../support/qq2clone.js';

describeAsRoot('qq2clone on a system daemon', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  test('a UEFI domain is copied, updated, saved and shredded, and leaves nothing', async () => {
    const lab = newCloneLab(daemon);
    const disk = makeDisk(daemon, join(daemon.poolDir, 'efi/efi.raw'), { format: 'raw', byte: 1 });
    const os = `<os><type arch='x86_64' machine='q35'>hvm</type>
      <loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader>
      <nvram template='/usr/share/OVMF/OVMF_VARS_4M.fd'>${join(daemon.poolDir, 'efi/vars.fd')}</nvram></os>`;
    define(daemon, domainXml('efi', diskXml(disk, 'vda', 'raw'), `${os}<features><acpi/></features>`));
    daemon.virsh('start', 'efi', '--paused');
    daemon.virsh('destroy', 'efi');
    await lab.exits(0, '-C import-template efi');
    daemon.virsh('undefine', 'efi', '--nvram');
    fs.rmSync(disk);

    await lab.exits(0, '-t efi clone');
    await lab.exits(0, `-t efi -s ${lab.storage} save 1`);
    await lab.exits(0, '-n modify-template efi prepare-image');
    writePattern(lab.disk('efi-0'), 2);
    await lab.exits(0, 'modify-template efi commit-image');
    await lab.exits(0, '-t efi -n clone');
    await lab.exits(0, '-t efi start 1');
    expect(daemon.virsh('domstate', '--reason', 'efi-1')).toBe('running (restored)');
    expect(['efi-1', 'efi-2'].map((name) => readPattern(lab.disk(name)))).toEqual([1, 2]);

    await lab.exits(0, '-t efi rm-shred all');
    await lab.exits(0, '--yes check --remove-orphans');
    expect(lab.files().filter((name) => /qcow2|nvram/.test(name))).toHaveLength(2);
    await lab.exits(0, '--yes delete-template efi');
    expect([lab.states('efi'), lab.files()]).toEqual(['', []]);
  });
});
