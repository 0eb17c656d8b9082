// Bundles the programs and the library into dist/, so that an installed qq2 needs no other package.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  metafile: true,
  logLevel: 'warning',
  legalComments: 'none',
};

const results = await Promise.all(
  // CommonJS, because Node starts it sooner than a module.
  Object.entries(bin).map(async ([name, outfile]) => {
    const banner = { js: '#!/usr/bin/env node' };
    const result = await build({
      ...common,
      entryPoints: [`src/cli/${name}.ts`],
      outfile,
      format: 'cjs',
      banner,
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 200,
    });
    chmodSync(outfile, 0o755);
    return result;
  }),
);

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const licences = [...packages].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licences.join(`\n${'-'.repeat(78)}\n\n`));
