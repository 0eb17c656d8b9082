// A program starts sooner from V8's compiled code than from its source, by about half.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';

function compile(source, filename) {
  // Every function now, not each at its first call. V8 accepts the result only under the flags it is saved with.
  v8.setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  v8.setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** The files of a program: its bundle, the compiled code, and what starts them. Another Node ignores the code. */
export function programFiles(path, bundle) {
  // Read as Latin-1, which is quicker. esbuild has escaped all else but what stands in regular expressions.
  const ascii = bundle.replace(
    /[\u0080-\uffff]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const source = `(function (require) {\n${ascii}})`;
  // V8 checks only a source's length against the code, so the pair is named by its content.
  const name = `lib/${basename(path, '.cjs')}-${createHash('sha256').update(source).digest('hex').slice(0, 12)}`;
  const launcher = `#!/usr/bin/env node
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const filename = \`\${__dirname}/${name}.cjs\`;
const cachedData = readFileSync(\`\${__dirname}/${name}.code\`);
new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(require);
`;
  return [
    [`dist/${name}.cjs`, source],
    [`dist/${name}.code`, compile(source, name)],
    [path, launcher],
  ];
}
