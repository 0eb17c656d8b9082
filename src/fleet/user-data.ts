// User data as cloud-init takes it: by its first line, and not at all if it does not know that line.
import { isMap, isSeq } from 'yaml';
import { isBlank, parseCloudYaml } from './cloud-yaml.js';
import { faultAt, type SeedContent, seedTextOf } from './seed-text.js';
import type { BadText } from './text-file.js';

const header = /^\s*(#!|#include|#cloud-config|#cloud-boothook|#part-handler|## template: jinja)/i;

/** What a NoCloud seed is also used for. */
const otherReaders = [
  // cloudbase-init
  /^\s*(#ps1|rem\s+cmd|<powershell>|<script>|content-type:\s*multipart)/i,
  // Ignition
  /^\s*\{.*"ignition(Version)?"\s*:/s,
  // Talos
  /^ {0,9}(version|apiVersion): *["']?v1alpha1|^machine:/m,
  // Alpine's tiny-cloud, and Kairos
  /^\s*#(alpine|kairos|node)-config/,
];

const nearMisses = [
  [/^#*\s*cloud[-_ ]?(config|init)$/i, '#cloud-config'],
  [/^#+\s*template\s*:\s*jinja/i, '## template: jinja'],
  [/^(#\s+!|!#?)\s*\//, '#! and the path of the interpreter'],
] as const;

/** Why the text from `start` on has no header, unless it has nothing to lose by that. */
function headerFault(text: string, start: number): BadText | undefined {
  const rest = text.slice(start);
  const ignored = (why: string): BadText =>
    faultAt(text, start + rest.search(/\S/), `is ignored by cloud-init: ${why}`);
  const lines = rest.split('\n').filter((line) => line.trim() !== '');
  const body = lines.findIndex((line) => !/^\s*(#|---\s*$|%YAML)/.test(line));
  const late = lines.slice(0, body < 0 ? undefined : body).find((line) => header.test(line));
  if (late) {
    const number = text.split('\n').indexOf(late) + 1;
    return ignored(`its header must come before any --- or comment; move line ${number} up to here`);
  }
  if (rest.trimStart().startsWith('```')) return ignored('this is a Markdown code fence; remove it');
  const meant = nearMisses.find(([pattern]) => pattern.test(lines[0]?.trim() ?? ''))?.[1];
  if (meant) return ignored(`its header is misspelt; write exactly ${meant}`);
  return body < 0
    ? undefined
    : ignored('it has no header; put the line #cloud-config here, or #!/bin/sh for a script');
}

function configFault(text: string, isArchive: boolean): BadText | undefined {
  const { document, fault } = parseCloudYaml(text);
  if (!document || isBlank(document) || (isArchive ? isSeq(document.contents) : isMap(document.contents)))
    return fault;
  const shape = isArchive ? 'a list, with a - before each part' : 'a mapping, as in "packages: [git]"';
  return faultAt(text, document.contents?.range[0] ?? 0, `is ignored by cloud-init: it must be ${shape}`);
}

function faultIn(text: string): BadText | undefined {
  const start = /^\s*## template: jinja.*\n?/i.exec(text)?.[0].length ?? 0;
  const body = text.slice(start);
  // Only the guest can tell what a template turns into.
  const rendered = start > 0 && /\{[{%#]/.test(body);
  if (!header.test(body)) return rendered && /^\s*\{/.test(body) ? undefined : headerFault(text, start);
  if (start > 0 && /^\s+#!/.test(body))
    return faultAt(text, start, 'has a script that cannot be run: remove the blanks before its #!');
  if (rendered || !/^\s*#cloud-config(?!-jsonp)/i.test(body)) return undefined;
  return configFault(text, /^\s*#cloud-config-archive/i.test(body));
}

/** cloud-init knows these two after blanks too, but can then neither run the one nor render the other. */
function runnable(text: string): string {
  const trimmed = /^\s+(#!|## template: jinja)/i.test(text) ? text.trimStart() : text;
  // A script's first line says what its line ends are. cloud-init mends CRLF by that rule, and other readers do not.
  const lineEnd = /^#!.*(\r\n?)/.exec(trimmed)?.[1];
  return lineEnd ? trimmed.replaceAll(lineEnd, '\n') : trimmed;
}

const isMime = (text: string): boolean => /mime-version:/i.test(text.slice(0, 4096));

/** Whether user data is text of a kind that cloud-init knows. */
export function isForCloudInit(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes).toString();
  return !text.includes('\0') && (header.test(text) || isMime(text));
}

/** Only a text of a known kind is made UTF-8. Any other file stays as it is, byte for byte. */
export function readUserData(bytes: Buffer): SeedContent {
  const { text, fault } = seedTextOf(bytes);
  const lines = text.replace(/\r\n?/g, '\n');
  if (header.test(text))
    return fault ? { bytes, fault } : { bytes: Buffer.from(runnable(text)), fault: faultIn(lines) };
  if (/^(fffe0000|0000feff)/.test(bytes.toString('hex', 0, 4))) return { bytes, fault };
  const isBinary = /(?!\s)\p{Cc}/u.test(text) || (fault && bytes.includes(0));
  // Binary data may be gzip or another reader's, and XML declares its own encoding.
  if (isBinary || /^\s*<\?xml/.test(text)) return { bytes };
  const isKnown = isMime(text) || otherReaders.some((one) => one.test(lines));
  if (isKnown || text.trim() === '') return { bytes: fault ? bytes : Buffer.from(text) };
  return { bytes, fault: headerFault(lines, 0) };
}
