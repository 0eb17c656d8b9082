// Turns the fleet file's schema into its TypeScript type and a validator that needs no compiling at run time.
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { buildSync, transformSync } from 'esbuild';
import { compile } from 'json-schema-to-typescript';

const from = 'schemas/fleet.schema.json';

/** The schema file, with the entries of src/model/settings.ts as its hardware settings. */
async function withSettings(schema) {
  const options = { entryPoints: ['src/model/settings.ts'], bundle: true, format: 'esm', platform: 'node' };
  const [{ text }] = buildSync({ ...options, write: false }).outputFiles;
  const { hardwareSettings } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  const { definitions } = schema;
  for (const [name, setting] of Object.entries(hardwareSettings).filter(([, one]) => one.schema)) {
    definitions[name] = setting.schema;
    for (const { properties } of [definitions.template, definitions.override])
      properties[name] = { $ref: `#/definitions/${name}` };
  }
  return schema;
}

export async function fleetSchemaFiles() {
  const schema = await withSettings(JSON.parse(readFileSync(from, 'utf8')));
  const ajv = new Ajv({
    allErrors: true,
    allowUnionTypes: true,
    verbose: true,
    messages: false,
    inlineRefs: false,
    code: { source: true, esm: true },
    keywords: ['errorMessage'],
    unicode: false,
    logger: false,
  });
  // ajv copies its list of errors at every $ref, which takes quadratic time on a file with many.
  const source = standalone(ajv, ajv.compile(schema)).replace(
    /vErrors\.concat\((\w+\.errors)\)/g,
    '$1.reduce((all, one) => (all.push(one), all), vErrors)',
  );
  const { code } = transformSync(source, { minify: true, lineLimit: 110 });
  return [
    { path: from, text: JSON.stringify(schema) },
    { path: 'src/fleet/generated/validate.js', from, text: code, verbatim: true },
    {
      path: 'src/fleet/generated/validate.d.ts',
      from,
      text: `import type { ErrorObject } from 'ajv';
        import type { FleetFile } from './fleet-file.js';
        export const validate: { (data: unknown): data is FleetFile; errors?: ErrorObject[] | null };`,
    },
    {
      path: 'src/fleet/generated/fleet-file.ts',
      from,
      text: await compile(schema, 'FleetFile', {
        bannerComment: '',
        format: false,
        ignoreMinAndMaxItems: true,
      }),
    },
  ];
}
