import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readInputs } from '../../src/operations/inputs.js';
import { loadFleet, parseFleet } from '../../src/fleet/load.js';
import { InvalidFleet } from '../../src/model/errors.js';

export const head = 'version: 1\nname: lab\n';
/** A file whose template `web` goes on with these lines, the first of them line 6. */
export const web = (...lines) =>
  `${head}templates:\n  web:\n    image: a.qcow2\n${lines.map((line) => `    ${line}\n`).join('')}`;

export const parse = (text) => parseFleet(text, '/fleets/fleet.yaml');

/** The faults of a text, each as `line:column: message`. */
export function faultsOf(text) {
  try {
    parse(text);
    return [];
  } catch (error) {
    if (!(error instanceof InvalidFleet)) throw error;
    return error.faults.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  }
}

/** A folder with spaces and accents in its name, for one test file. */
export function scratchFolder() {
  const dir = fs.mkdtempSync(join(tmpdir(), 'qq2 my flëets '));
  afterAll(() => fs.rmSync(dir, { recursive: true }));
  const write = (name, content) => {
    fs.writeFileSync(join(dir, name), content);
    return join(dir, name);
  };
  const load = (content) => loadFleet(write('fleet.yaml', content));
  /** What qq2 makes of a template's XML file. */
  async function readXml(content, savedAs = 'web.xml', namedAs = savedAs) {
    write(savedAs, content);
    return (await readInputs(await load(`${head}templates: {web: {xml: ${namedAs}}}`))).get('web');
  }
  return { dir, write, load, readXml };
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways in which editors save one and the same text. */
export const savings = {
  'UTF-8 with a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 with a byte-order mark': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16 with a byte-order mark': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': (text) => utf16(text),
  'big-endian UTF-16 with no mark': (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16 with CRLF': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'blanks at the ends of lines': (text) => text.replaceAll('\n', ' \t\n'),
  'blank lines around it': (text) => `\n\n${text}\n\n`,
  'no last line end': (text) => text.trimEnd(),
};
