import type { Command } from 'commander';
import { catalog } from '../../model/catalog.js';
import { action, type Globals } from '../options.js';
import { print, printJson, table } from '../terminal.js';

function list({ json }: Globals): void {
  const images = catalog.map(({ name, title, origin, image, sums, user, firmware }) => ({
    name,
    title,
    url: `${origin}/${image}`,
    checksum: `${origin}/${sums}`,
    user,
    firmware,
  }));
  if (json) return printJson({ version: 1, images });
  const rows = images.map(({ name, title, user, firmware }) => [name, title, user, firmware]);
  print(table([['NAME', 'TITLE', 'USER', 'FIRMWARE'], ...rows]));
}

export function addCatalog(image: Command): void {
  image
    .command('catalog')
    .description('list the built-in images, which `image: { os: NAME }` names')
    .action(action(list));
}
