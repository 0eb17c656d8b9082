// Writes the generated source files. With --check it writes nothing, and fails if one is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { fleetSchemaFiles } from './generate/fleet-schema.js';
import { protocolFiles } from './generate/protocol.js';

for (const { path, from, text, verbatim } of [...protocolFiles(), ...(await fleetSchemaFiles())]) {
  const source = from ? `// Generated from ${from} by \`npm run generate\`. Do not edit.\n${text}` : text;
  const fresh = verbatim ? source : await format(source, { ...(await resolveConfig(path)), filepath: path });
  if (existsSync(path) && readFileSync(path, 'utf8') === fresh) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale: run \`npm run generate\`.`);
    process.exitCode = 1;
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, fresh);
  }
}
