// Tells whether dist/ was built from the source as it is now.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';

export const digestFile = 'dist/source.sha256';

/** A digest of all that goes into a build. */
export function sourceDigest(checkout) {
  const inFolders = ['src', 'schemas'].flatMap((folder) =>
    fs.readdirSync(join(checkout, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const others = ['package.json', 'package-lock.json', 'scripts/build.js', 'scripts/launcher.js'];
  const hash = createHash('sha256');
  for (const file of [...inFolders.filter((name) => /\.(ts|js|json)$/.test(name)).sort(), ...others])
    hash.update(`${file}\0`).update(fs.readFileSync(join(checkout, file)));
  return hash.digest('hex');
}

export function assertBuildIsCurrent(checkout) {
  const file = join(checkout, digestFile);
  if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== sourceDigest(checkout))
    throw new Error('dist/ was not built from this source; run `npm run build`');
}
