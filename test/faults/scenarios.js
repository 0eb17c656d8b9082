// The changes that are broken off. Each goes `from` one fleet `to` another, and `loses` what it is meant to.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { execFileSync } from 'node:child_process';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { pullThePlug, qemuImg } from '../support/lab.js';

/** Each image has data at both ends, so that no part of one passes for the whole. */
export function makeSources(daemon) {
  const folder = join(daemon.dir, 'sources');
  const [old, fresh, os, extra] = ['old', 'fresh', 'os', 'extra'].map((name, index) => {
    const path = makeDisk(daemon, join(folder, `${name}.qcow2`), { byte: index + 1 });
    execFileSync('qemu-io', ['-c', 'write -P 9 16320k 64k', path]);
    return path;
  });
  // The host converts a compressed image, where qq2 writes the others as they are uploaded.
  const compressed = join(folder, 'compressed.qcow2');
  qemuImg('convert', '-c', '-O', 'qcow2', old, compressed);
  const raw = join(folder, 'sparse.raw');
  fs.writeFileSync(
    raw,
    Buffer.alloc(2 * 2 ** 20)
      .fill(7, 0, 512)
      .fill(8, 2 * 2 ** 20 - 512),
  );
  const nvram = join(folder, 'vars.fd');
  qemuImg('convert', '/usr/share/OVMF/OVMF_VARS_4M.fd', nvram);
  daemon.own(folder);
  const firmware = `<os><type arch='x86_64' machine='q35'>hvm</type>
    <loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader><nvram>${nvram}</nvram>
    </os><features><acpi/></features>`;
  define(daemon, domainXml('source', diskXml(os) + diskXml(extra, 'vdb'), firmware));
  return { old, fresh, compressed, raw, nvram, images: [old, fresh, raw, os, extra] };
}

const full = { disks: { logs: '2MiB' }, cloudInit: { userData: 'user-data.yaml' }, firmware: 'uefi' };
const guest = { shutdown: pullThePlug, disks: { logs: '2MiB' } };

export const scenarios = {
  create: ({ old }) => ({ to: { vm: { image: old, ...full, autostart: true } } }),
  upload: ({ old, raw }) => ({
    from: { vm: { image: old } },
    to: { vm: { image: old }, new: { image: raw } },
  }),
  convert: ({ fresh, compressed }) => ({
    from: { vm: { image: fresh } },
    to: { vm: { image: fresh }, new: { image: compressed } },
  }),
  copy: ({ old }) => ({
    from: { vm: { image: old } },
    to: { vm: { image: old }, new: { domain: 'source' } },
  }),
  update: ({ old: image }) => ({
    from: { vm: { image, disks: { kept: '2MiB', dropped: '2MiB' } } },
    to: {
      vm: {
        image,
        memory: '48MiB',
        autostart: true,
        diskSize: '32MiB',
        disks: { kept: '4MiB', added: '2MiB' },
      },
    },
    loses: /dropped/,
  }),
  save: ({ old: image }) => ({
    from: { vm: { image, ...guest } },
    to: { vm: { image, ...guest, state: 'saved' } },
  }),
  replace: ({ old, fresh }) => ({
    from: { vm: { image: old, ...full } },
    to: { vm: { image: fresh, ...full } },
    options: { replace: ['vm'] },
    loses: /vda/,
    gives: { 'vm-1.vda.qcow2': 2 },
  }),
  remove: ({ old: image }) => ({
    from: { vm: { image, ...full, tpm: true, count: 3 } },
    to: { vm: { image, ...full, tpm: true } },
    loses: /vm-[23]/,
  }),
  destroy: ({ old: image }) => ({
    from: { vm: { image, ...full } },
    options: { destroy: true },
    loses: /./,
  }),
};
