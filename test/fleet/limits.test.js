import { loadFleet } from '../../src/fleet/load.js';
import { scratchFolder } from './loading.js';
import { large, oversized, oversizedXml } from './oversized.js';

const { load, readXml } = scratchFolder();

test.each(Object.keys(oversized))('a fleet file with %s is refused', async (name) => {
  const [text, words] = oversized[name];
  await expect(load(text)).rejects.toMatchObject({
    exitCode: 12,
    faults: [{ message: expect.stringContaining(words) }],
  });
});

test('a flood of faults is cut short, and says so', async () => {
  const { faults } = await load('version: 1\n'.repeat(1000)).catch((error) => error);
  expect(faults).toHaveLength(201);
  expect(faults.at(-1)).toMatchObject({ line: 201, message: expect.stringContaining('limit of 200 faults') });
});

test('a file without an end is refused', () =>
  expect(loadFleet('/dev/zero')).rejects.toThrow('limit of 1 MiB'));

test.each(Object.keys(large))('a fleet file with %s loads', async (name) => {
  const [text, clones] = large[name];
  expect((await load(text)).templates.flatMap((template) => template.clones).length).toBe(clones);
});

test.each(Object.keys(oversizedXml))('domain XML with %s is refused', async (name) => {
  const [text, words] = oversizedXml[name];
  expect(await readXml(text)).toMatchObject({ exitCode: 15, message: expect.stringContaining(words) });
});

test('domain XML with 2,000 disks loads', async () => {
  const disk = "<disk type='file'><driver type='qcow2'/><source file='/a.qcow2'/><target dev='vda'/></disk>";
  const { machine } = await readXml(
    `<domain><memory>65536</memory><devices>${disk.repeat(2000)}</devices></domain>`,
  );
  expect(machine.disks.length).toBe(2000);
});
