import { posix } from 'node:path';
import { cached } from '../model/collections.js';
import { messageOf } from '../model/errors.js';
import {
  type CloneSpec,
  defaultSettings,
  type Settings,
  type Source,
  type Template,
} from '../model/fleet.js';
import { type CloneSet, numbersIn, parseSet, usesStates } from '../model/sets.js';
import type { ImageEntry, TemplateEntry } from './generated/fleet-file.js';
import { readHostNames } from './hosts.js';
import type { Scope } from './scope.js';
import { readSettings } from './settings.js';

function readImage(image: string | ImageEntry, scope: Scope): Source {
  if (typeof image === 'string') {
    if (/^https?:\/\//.test(image)) scope.fault('is a URL; write it as { url: URL, checksum: "sha256:…" }');
    return { kind: 'file', path: scope.file(image), label: image };
  }
  scope.exactlyOne(image, ['volume', 'url']);
  const keys = scope.document.keys(image);
  const { url, checksum = '', volume = '', pool } = image;
  const [stray, owner] = keys.includes('url') ? ['pool', 'volume'] : ['checksum', 'url'];
  if (keys.includes(stray)) scope.at(stray).fault(`goes only with "${owner}"; take it out`, 'key');
  if (url === undefined) return { kind: 'volume', volume, pool };

  if (!keys.includes('checksum'))
    scope.fault('has no checksum; give "sha256:…", "sha512:…" or the URL of a SUMS file');
  if (!URL.canParse(url)) scope.at('url').fault('is not a URL');
  const [algorithm, hex = ''] = checksum.toLowerCase().split(':');
  return {
    kind: 'url',
    url,
    checksum: algorithm === 'sha256' || algorithm === 'sha512' ? { algorithm, hex } : { sums: checksum },
  };
}

function readSource(entry: TemplateEntry, scope: Scope): Source {
  scope.exactlyOne(entry, ['image', 'domain', 'xml']);
  const { image, xml, domain = '' } = entry;
  if (xml !== undefined) return { kind: 'xml', path: scope.at('xml').file(xml), label: xml };
  if (image === undefined) return { kind: 'domain', domain };
  const source = readImage(image, scope.at('image'));
  if (entry.copy === false && source.kind !== 'volume') {
    scope
      .at('copy')
      .fault('is false, which needs a disk on the host; use image: { volume: NAME }, domain or xml');
  }
  return source;
}

function readSet(key: string, scope: Scope): CloneSet | undefined {
  try {
    const set = parseSet(key);
    return usesStates(set)
      ? scope.fault('names a power state; overrides go by number, as in 1-5,^3', 'key')
      : set;
  } catch (error) {
    return scope.fault(`is not a number set: ${messageOf(error)}`, 'key');
  }
}

export function readTemplate(name: string, entry: TemplateEntry, scope: Scope): Template {
  const settings = readSettings(entry, scope)(defaultSettings);
  const byNumber = Array.from({ length: entry.count ?? 1 }, (): Settings => settings);
  for (const [key, override, at] of scope.at('overrides').entries(entry.overrides)) {
    const [set, layOver] = [readSet(key, at), readSettings(override, at)];
    const alike = new Map<Settings, Settings>();
    for (const number of set ? numbersIn(set, byNumber.length) : []) {
      const earlier = byNumber[number - 1] ?? settings;
      byNumber[number - 1] = cached(alike, earlier, () => layOver(earlier));
    }
  }
  const clones = byNumber.map((own, index): CloneSpec => ({ number: index + 1, settings: own }));
  const bases = scope.at('base').entries(entry.base);
  const base =
    bases.length > 0 ? new Map(bases.map(([slot, path]) => [slot, posix.resolve(path)])) : undefined;
  if (base && entry.image !== undefined)
    scope.at('base').fault('needs domain or xml; an image has no disks to replace', 'key');

  const rolling = entry.rollout?.strategy === 'rolling' ? (entry.rollout.maxUnavailable ?? 1) : undefined;
  return {
    name,
    source: readSource(entry, scope),
    base,
    copy: entry.copy ?? true,
    rolling,
    hosts: readHostNames(entry.hosts, scope.at('hosts')),
    settings,
    clones,
  };
}
