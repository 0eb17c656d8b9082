// Folders for the tests of `qq2 cp`.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';

export const oddName = `-a b'"\\n$(c)*[d]%s:é\n`;

/** A new folder with all that a copy could get wrong. */
export function makeTree(root) {
  const deep = `${root}/${'d'.repeat(120)}`;
  for (const folder of [deep, `${root}/empty`]) fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${deep}/${'f'.repeat(200)}`, randomBytes(1537));
  fs.writeFileSync(`${root}/${oddName}`, '#!/bin/sh\n', { mode: 0o755 });
  fs.writeFileSync(`${root}/..private`, '', { mode: 0o600 });
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/.`), Buffer.of(0xff)]), 'not UTF-8');
  fs.symlinkSync(`/nowhere/${'l'.repeat(120)}`, `${root}/dangling`);
  fs.symlinkSync('empty', `${root}/link`);
  return root;
}

/** A file or a folder as data to compare: modes, contents and the targets of links. */
export function treeAt(path) {
  const stats = fs.lstatSync(path);
  const mode = (stats.mode & 0o7777).toString(8);
  if (stats.isSymbolicLink()) return `-> ${fs.readlinkSync(path)}`;
  if (!stats.isDirectory()) return `${mode} ${stats.isFile() ? fs.readFileSync(path, 'latin1') : 'special'}`;
  const inside = (name) => treeAt(Buffer.concat([Buffer.from(path), Buffer.from(`/${name}`, 'latin1')]));
  return {
    '.': mode,
    ...Object.fromEntries(fs.readdirSync(path, 'latin1').map((name) => [name, inside(name)])),
  };
}
