import { posix } from 'node:path';
import type { CatalogImage } from '../model/catalog.js';
import { shortestClaimMs } from '../model/claims.js';
import { cached } from '../model/collections.js';
import { messageOf } from '../model/errors.js';
import { type CloneSpec, defaultSettings, type Settings, type Template } from '../model/fleet.js';
import { whyUnforkable } from '../model/forks.js';
import { type CloneSet, numbersIn, parseSet, usesStates } from '../model/sets.js';
import type { ClaimsEntry, TemplateEntry } from './generated/fleet-file.js';
import { readHostNames } from './hosts.js';
import { type Numbering, withoutNumbers } from './numbered.js';
import type { Scope } from './scope.js';
import { readSettings } from './settings.js';
import { readOs, readSource } from './sources.js';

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

function readClaims({ ttl = '1h' }: ClaimsEntry, scope: Scope): Template['claims'] {
  const ttlMs = scope.at('ttl').duration(ttl);
  if (ttlMs !== undefined && ttlMs < shortestClaimMs) scope.at('ttl').fault('is too short; give at least 1s');
  return ttlMs === undefined ? undefined : { ttlMs };
}

function defaultsFor({ user, firmware }: CatalogImage): Settings {
  return {
    ...defaultSettings,
    hardware: firmware === 'uefi' ? { firmware } : {},
    cloudInit: {},
    sshUser: user,
  };
}

export function readTemplate(
  name: string,
  entry: TemplateEntry,
  scope: Scope,
  numbering: Numbering,
): Template {
  const os = readOs(entry, scope);
  const settings = readSettings(entry, scope)(os ? defaultsFor(os) : defaultSettings);
  const byNumber = Array.from({ length: entry.count ?? 1 }, (): Settings => settings);
  for (const [key, override, at] of scope.at('overrides').entries(entry.overrides)) {
    const [set, layOver] = [readSet(key, at), readSettings(override, at)];
    const alike = new Map<Settings, Settings>();
    for (const number of set ? numbersIn(set, byNumber.length) : []) {
      const earlier = byNumber[number - 1] ?? settings;
      byNumber[number - 1] = cached(alike, earlier, () => layOver(earlier));
    }
  }
  const clones = byNumber.map((own, index): CloneSpec => ({
    number: index + 1,
    settings: numbering.settingsFor(name, index + 1, own),
  }));
  const bases = scope.at('base').entries(entry.base);
  const base =
    bases.length > 0 ? new Map(bases.map(([slot, path]) => [slot, posix.resolve(path)])) : undefined;
  const { image, xml } = entry;
  if (base && image !== undefined)
    scope.at('base').fault('needs domain or xml; an image has no disks to replace', 'key');

  const forks = entry.boot === 'fork';
  const unforkable = forks && [settings, ...new Set(byNumber)].map(whyUnforkable).find(Boolean);
  if (unforkable) scope.at('boot').fault(`cannot be "fork" with ${unforkable}; take one of them out`);

  const rolling = entry.rollout?.strategy === 'rolling' ? (entry.rollout.maxUnavailable ?? 1) : undefined;
  return {
    name,
    source: readSource(entry, os, scope),
    ...(image && xml && { xml: { path: scope.at('xml').file(xml), label: xml } }),
    ...(os && { os: os.name }),
    base,
    copy: entry.copy ?? true,
    rolling,
    ...(forks && { forks }),
    ...(entry.claims && { claims: readClaims(entry.claims, scope.at('claims')) }),
    hosts: readHostNames(entry.hosts, scope.at('hosts')),
    settings: withoutNumbers(settings),
    clones,
  };
}
