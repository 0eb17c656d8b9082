// Bundles the programs and the library into dist/, so that an installed qq2 needs no other package.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { programFiles } from './launcher.js';
import { digestFile, sourceDigest } from './source-digest.js';

const checkout = fileURLToPath(new URL('..', import.meta.url));
process.chdir(checkout);
const { bin } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const common = {
  absWorkingDir: checkout,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  metafile: true,
  write: false,
  logLevel: 'warning',
  legalComments: 'none',
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // Where there is a fetch, zstddec reads its own code with it, which loads a whole HTTP client.
  define: { fetch: 'undefined' },
};

// CommonJS, because Node starts it sooner than a module.
const programs = Object.entries(bin).map(([name, outfile]) => ({
  entryPoints: [`src/${name === 'qq2' ? 'cli' : name}/main.ts`],
  outfile,
  format: 'cjs',
  supported: { 'dynamic-import': false },
}));

const library = {
  entryPoints: ['src/index.ts'],
  outfile: 'dist/index.js',
  format: 'esm',
  // The bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

// It runs for as long as spicy does, so it is a small program of its own.
const relay = {
  entryPoints: ['src/cli/viewer/spicy-relay.ts'],
  outfile: 'dist/lib/spicy-relay.js',
  format: 'esm',
};

/** A file that spells out its types is read alone, which spares the compiler seconds of reading its imports. */
function declarationOf(ts, source) {
  const alone = ts.transpileDeclaration(fs.readFileSync(source, 'utf8'), { fileName: source });
  if (alone.diagnostics.length === 0) return alone.outputText;
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.');
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram([source], { ...options, ...emitting });
  let output;
  const { diagnostics } = program.emit(program.getSourceFile(source), (_, text) => (output = text));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return output;
}

/** The declarations of src/index.ts and of all that they import, and no others. */
function declarations() {
  // Imported as a module, the compiler takes longer to load.
  const ts = createRequire(import.meta.url)('typescript');
  const files = new Map();
  const sources = new Set(library.entryPoints);
  for (const source of sources) {
    const text = declarationOf(ts, source);
    files.set(source.replace(/^src\/(.*)\.ts$/, 'dist/types/$1.d.ts'), text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) sources.add(join(dirname(source), fileName.replace(/\.js$/, '.ts')));
      else if (!fileName.startsWith('node:'))
        throw new Error(
          `The library's types reach ${fileName} through ${source}; its users lack that package`,
        );
    }
  }
  return files;
}

/** For a package that ships no licence file, what its package.json says. */
function statedLicence(folder) {
  const {
    license,
    author,
    contributors = [],
  } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
  const names = new Set([author, ...contributors].map((one) => one.name ?? one.replace(/ <.*/, '')));
  return `By ${[...names].join(' and ')}, under the ${license} licence: https://spdx.org/licenses/${license}.html`;
}

function licences(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [...packages].sort().map((folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file ? fs.readFileSync(join(folder, file), 'utf8').trim() : statedLicence(folder);
    return `${folder.replace(/.*node_modules\//, '')}\n\n${text}\n`;
  });
  return texts.join(`\n${'-'.repeat(78)}\n\n`);
}

/** Each file is renamed into place, so a program that starts meanwhile never reads half of one. */
function publish(files) {
  for (const [path, text] of files) {
    const draft = `${path}.${process.pid}.draft`;
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(draft, text, { mode: Object.values(bin).includes(path) ? 0o755 : 0o644 });
    fs.renameSync(draft, path);
  }
}

function removeAllBut(files) {
  for (const path of fs.readdirSync('dist', { recursive: true }).map((name) => join('dist', name))) {
    if (/\.(c?js|ts|code)$/.test(path) && !files.has(path)) fs.rmSync(path, { force: true });
  }
}

// Taken first, so that an edit during the build makes it stale.
const digest = sourceDigest('.');
const bundling = Promise.all(
  [...programs, library, relay].map((options) => build({ ...common, ...options })),
);
const types = declarations();
// esbuild has printed what is wrong.
const bundles = await bundling.catch(() => process.exit(1));
const files = new Map([
  ...bundles.flatMap(({ outputFiles: [{ path, text }] }) =>
    path.endsWith('.cjs') ? programFiles(relative('.', path), text) : [[relative('.', path), text]],
  ),
  ...types,
  ['dist/THIRD-PARTY-LICENSES.txt', licences(bundles)],
]);
publish(files);
removeAllBut(files);
publish(
  Object.entries(bin).map(([name, program]) => [
    `dist/man/${name}.1`,
    execFileSync(process.execPath, [program, '__manual'], { encoding: 'utf8' }),
  ]),
);

publish([[digestFile, digest]]);
