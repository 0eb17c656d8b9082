// Holds for every entry of the table, so a new setting is tested by being declared.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { parseFleet } from '../../src/fleet/load.js';
import { parseOutline } from '../../src/host/xml/machine.js';
import { plainMachine } from '../../src/host/xml/plain.js';
import { parse } from '../../src/host/xml/parse.js';
import { differingFields, imageHardware, readHardware, setHardware } from '../../src/model/hardware.js';
import { hardwareSettings } from '../../src/model/settings.js';
import { serialize } from '../../src/model/xml.js';

const examples = {
  memory: ['48MiB'],
  vcpus: [3],
  networks: [[], ['user', { bridge: 'br0', filter: 'clean' }]],
};
const cases = Object.entries(hardwareSettings).flatMap(([field, { schema }]) => {
  const values =
    examples[field] ?? schema.enum ?? (schema.type === 'boolean' ? [true, false] : schema.examples);
  return values.map((value) => [field, value]);
});

test.each(cases)('%s: %j goes from a file to XML and back, and changes no other setting', (field, value) => {
  const text = JSON.stringify({ version: 1, name: 'lab', templates: { vm: { image: 'a', [field]: value } } });
  const { hardware } = parseFleet(text, 'fleet.yaml').templates[0].clones[0].settings;
  const domain = plainMachine(false, 9_000_000);
  setHardware(domain, imageHardware);
  setHardware(domain, hardware);
  const xml = serialize(domain);

  // A plan reads an outline, which leaves some devices out.
  const found = readHardware(parseOutline(xml));
  expect(differingFields(found, { ...imageHardware, ...hardware })).toEqual([]);
  expect(hardwareSettings[field].toFile(found[field])).toEqual(value);
});

test("the default of a setting that the first release did not have is what that release's clones have", () => {
  const xml = fs.readFileSync(join(__dirname, '../fixtures/v1/clone.xml'), 'utf8');
  // Its fleet file sets these two.
  expect(differingFields(readHardware(parse(xml)), imageHardware)).toEqual(['memory', 'networks']);
});

test('a saved state that lacks a setting differs in nothing from the defaults', () => {
  expect(differingFields({ ...imageHardware, tpm: undefined }, imageHardware)).toEqual([]);
});
