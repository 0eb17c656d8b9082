// What the manual says that can be checked against the source, without running anything.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { exitCodes } from '../../src/model/errors.js';
import { hardwareFields } from '../../src/model/hardware.js';

const root = join(__dirname, '../..');
const read = (file) => fs.readFileSync(join(root, file), 'utf8');
const filesIn = (folder, ending) =>
  fs
    .readdirSync(join(root, folder), { recursive: true })
    .flatMap((name) => (name.endsWith(ending) ? join(folder, name) : []));
const pages = ['README.md', 'CONTRIBUTING.md', ...filesIn('docs', '.md')];

test("the table of exit codes is the program's", () => {
  const rows = [...read('docs/commands.md').matchAll(/^\| (\d+) +\| (.*?) +\|$/gm)];
  expect(rows.map(([, code, meaning]) => [Number(code), meaning])).toEqual(Object.values(exitCodes));
});

test('every hardware setting has a row', () => {
  const page = read('docs/fleet-file.md');
  expect(hardwareFields.filter((field) => !page.includes(`\n| \`${field}\` `))).toEqual([]);
});

test('every message under troubleshooting is in the source', () => {
  const source = filesIn('src', '.ts').map(read).join('\n');
  const pieces = read('docs/troubleshooting.md')
    .match(/(?<=^\| `)[^`]+/gm)
    .flatMap((message) => message.split('…').map((piece) => piece.trim()));
  expect(pieces.length).toBeGreaterThan(30);
  expect(pieces.filter((piece) => !source.includes(piece))).toEqual([]);
});

test('every link to a heading finds it', () => {
  const anchorsOf = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)#([\w-]+)\)/g)].map(([, file, anchor]) => [
      file ? join(page, '..', file) : page,
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter(([page, anchor]) => !anchorsOf(page).includes(anchor))).toEqual([]);
});

test('every source file that the manual names exists', () => {
  const files = filesIn('src', '.ts');
  const named = pages.flatMap((page) => read(page).match(/(?<=`)[\w/-]+\.ts(?=`)/g) ?? []);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((name) => !files.some((file) => `/${file}`.endsWith(`/${name}`)))).toEqual([]);
});
