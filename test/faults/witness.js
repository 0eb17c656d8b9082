// What must be true of a fleet once it has recovered, as virsh and qemu-img see it.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inspect } from '../support/domains.js';
import { imageInfo, qemuImg, readPattern, writePattern } from '../support/lab.js';

const MiB = 2 ** 20;
const mebibytes = (size) => parseInt(size) * MiB;
const lines = (text) => text.split('\n').filter((line) => line.trim());

/** Writes a byte of its own to each disk of a fleet that is off, and returns them by file name. */
export function fillDisks(lab) {
  const disks = lab.files().filter((file) => file.endsWith('.qcow2') && !file.startsWith('qq2-base.'));
  disks.forEach((file, index) => writePattern(join(lab.storage, file), 100 + index));
  return Object.fromEntries(disks.map((file, index) => [file, 100 + index]));
}

function isCopyOf(base, image) {
  try {
    qemuImg('compare', '-U', base, image);
    return true;
  } catch (error) {
    if (error.status === 1) return false;
    throw error;
  }
}

/** Checks one clone against its template, and returns the files that it needs. */
function checkClone(daemon, lab, name, template) {
  const xml = inspect(daemon, name, '--inactive');
  const paths = xml('devices/disk/source/@file');
  const infos = new Map(paths.map((path) => [path, imageInfo(path)]));
  const sizeOf = (slot) => infos.get(join(lab.storage, `${name}.${slot}.qcow2`))?.['virtual-size'];
  const { memory = '32MiB', disks = {}, diskSize = '1MiB', cloudInit } = template;

  expect(xml('memory')).toEqual([String(mebibytes(memory) / 1024)]);
  expect(infos.size).toBe(paths.length);
  expect(paths.filter((path) => path.includes('.data-'))).toHaveLength(Object.keys(disks).length);
  expect(sizeOf('vda')).toBeGreaterThanOrEqual(mebibytes(diskSize));
  for (const [slot, size] of Object.entries(disks))
    expect(sizeOf(`data-${slot}`)).toBeGreaterThanOrEqual(mebibytes(size));
  for (const [path, { format }] of infos) if (format === 'qcow2') qemuImg('check', '-U', path);
  if (cloudInit) {
    const seed = paths.find((path) => path.endsWith('.seed.iso'));
    expect(readFileSync(seed, 'latin1')).toContain('"local-hostname"');
  }
  const bases = [...infos.values()].flatMap((info) => info['backing-filename'] ?? []);
  return [...paths, ...xml('os/nvram'), ...bases].map((path) => basename(path));
}

/**
 * The clones are as `templates` declares them, each base is a whole copy of one of `images`, the files
 * named in `data` start with that byte, and the storage holds nothing else but `spare` unused bases.
 */
export function expectSound(daemon, lab, templates, { images, data = {}, spare = 0, staged = [] }) {
  const clones = Object.entries(templates).flatMap(([key, template]) =>
    Array.from({ length: template.count ?? 1 }, (_, index) => [`${key}-${index + 1}`, template]),
  );
  // A staging guest has no data disks.
  clones.push(...staged.map((key) => [`${key}-0`, { ...templates[key], disks: {} }]));
  expect(lab.states()).toEqual(Object.fromEntries(clones.map(([key, { state = 'off' }]) => [key, state])));
  const needed = clones.flatMap(([key, template]) => checkClone(daemon, lab, `${lab.name}-${key}`, template));

  const files = lab.files();
  const contents = files.filter((file) => /^qq2-base\..*\.(qcow2|nvram)$/.test(file));
  const marker = (file, ending) => file.replace(/\w+$/, ending);
  const markers = contents.flatMap((file) => [marker(file, 'sealed-v1'), marker(file, 'kept')]);
  expect(files.filter((file) => ![...needed, ...contents, ...markers].includes(file))).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(contents.map((file) => marker(file, 'sealed-v1'))));
  expect(lab.bases().filter((base) => !needed.includes(basename(base))).length).toBeLessThanOrEqual(spare);
  expect(lab.bases().filter((base) => !images.some((image) => isCopyOf(base, image)))).toEqual([]);

  const found = Object.keys(data).map((file) => [file, readPattern(join(lab.storage, file))]);
  expect(Object.fromEntries(found)).toEqual(data);
}

/** The daemon has no lock, and no pool but these. */
export function expectNoTraces(daemon, pools = []) {
  const names = lines(daemon.virsh('-q', 'pool-list --all --name; secret-list'));
  expect(names.map((name) => name.trim())).toEqual(pools);
}
