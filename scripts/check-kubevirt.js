// Checks what `qq2 export kubevirt` makes of each example against KubeVirt's own description of its API.
// That is api/openapi-spec/swagger.json in KubeVirt's repository, and is not kept here.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv';
import { parse, parseAllDocuments, stringify } from 'yaml';
import { checkout, main, run, say, SetupError } from './setup/run.js';

/** A cluster refuses a field that it does not know. */
function strictValidator(file) {
  const { definitions } = JSON.parse(fs.readFileSync(file, 'utf8'));
  for (const [name, schema] of Object.entries(definitions)) {
    if (schema.properties) schema.additionalProperties = false;
    if (name.endsWith('IntOrString')) definitions[name] = { type: ['integer', 'string'] };
  }
  const ajv = new Ajv({ strict: false, allErrors: true, validateFormats: false });
  return ajv.compile({ definitions, $ref: '#/definitions/v1.VirtualMachine' });
}

/** The example as a user has it after following the export's advice, with a key for each that it names. */
function readied(name, home) {
  const folder = join(home, name);
  fs.cpSync(join(checkout, 'examples', name), folder, { recursive: true });
  const fleet = parse(fs.readFileSync(join(folder, 'fleet.yaml'), 'utf8'), { merge: true });
  for (const template of Object.values(fleet.templates)) {
    if (!template.image?.os && !template.image?.oci)
      template.image = { oci: 'registry.example.org/lab/disk:1' };
    delete template.domain;
    if (template.cloudInit?.sshKeys) template.cloudInit.sshKeys = ['ssh-ed25519 AAAAexample'];
  }
  fs.writeFileSync(join(folder, 'fleet.yaml'), stringify(fleet));
  return join(folder, 'fleet.yaml');
}

main(() => {
  const [description, ...more] = process.argv.slice(2);
  if (!description) throw new SetupError('usage: node scripts/check-kubevirt.js SWAGGER.json [FLEET]...', 12);
  const validate = strictValidator(description);
  const home = fs.mkdtempSync(join(tmpdir(), 'qq2-'));
  try {
    const examples = fs.readdirSync(join(checkout, 'examples')).map((name) => readied(name, home));
    for (const file of [...examples, ...more]) {
      const command = [
        '-f',
        file,
        'export',
        'kubevirt',
        '--namespace',
        'lab',
        '--storage-class',
        'fast',
        '--accept-gaps',
      ];
      const machines = parseAllDocuments(
        run(process.execPath, [join(checkout, 'dist/qq2.cjs'), ...command]),
        { version: '1.1' },
      )
        .map((document) => document.toJS())
        .filter(({ kind }) => kind === 'VirtualMachine');
      const bad = machines.find((machine) => !validate(machine));
      if (bad) throw new SetupError(`${bad.metadata.name}: ${JSON.stringify(validate.errors, undefined, 2)}`);
      say(`${file.replace(home, 'examples')}: ${machines.length} valid`);
    }
  } finally {
    fs.rmSync(home, { recursive: true });
  }
});
