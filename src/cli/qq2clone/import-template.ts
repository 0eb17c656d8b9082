// The two ways to a new template: from a domain or a file, and from another template.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { writeWhole } from '../../fleet/write-file.js';
import type { Host } from '../../host/host.js';
import { readSourceFile } from '../../host/xml/blueprint.js';
import { named, pointedAt } from '../../host/xml/template.js';
import { parseFile, textOf } from '../../host/xml/tree.js';
import { unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { quote } from '../../model/text.js';
import { drafted, noWork } from '../../plan/by-hand.js';
import type { PlanRequest } from '../../plan/draft.js';
import { orFail, planKeeping } from '../../plan/kept-bases.js';
import { sourceOf } from '../../plan/sources.js';
import { needPool } from '../../plan/storage.js';
import { inRounds, type Site } from '../site.js';
import {
  connected,
  type Context,
  inContext,
  ownFleet,
  say,
  storageOf,
  warn,
  withStorage,
} from './context.js';
import { declared, existingFile, newFile, readXml } from './templates.js';

/** Stores `xml` as a template once the host is known to have its disks, with -C as copies. */
async function store(context: Context, site: Site, name: string, xml: string, label: string): Promise<void> {
  const file = newFile(context.config.TEMPLATE_DIR, name);
  const inputs = new Map([[name, { kind: 'machine', xml, machine: readSourceFile(xml, label) } as const]]);
  const prepare = (request: PlanRequest) => {
    let result = new Map<string, string>();
    const work = drafted({ ...request, inputs }, (draft) => {
      const { parts, pools, busy } = orFail(sourceOf(draft, declared(name, label)).disks);
      if (pools.flatMap((pool) => needPool(draft, pool)).length > 0 || !context.flags.copyDisks) return;
      orFail(busy ?? {});
      result = planKeeping(draft, name, new Map(parts.map(({ slot, from }) => [slot, from.path])));
    });
    return { work, result };
  };
  await inRounds({ ...site, thorough: true }, prepare, async (bases, request) => {
    newFile(context.config.TEMPLATE_DIR, name);
    await writeWhole(file, pointedAt(named(xml, name), bases), { fresh: true });
    return noWork(request);
  });
  say(context, `The template ${name} is in ${file}.`);
}

function onHost(context: Context, work: (site: Site) => Promise<void>): Promise<number> {
  const fleet = ownFleet(context, []);
  return connected(context, context.flags.copyDisks ? withStorage(fleet, storageOf(context)) : fleet, work);
}

async function importFile(context: Context, file: string, given?: string): Promise<number> {
  const xml = await readXml(file);
  const name = given ?? textOf(parseFile(xml, file, 'domain'), 'name');
  if (!name) throw new Qq2Error(Exit.badXml, `${file} has no <name>; give the template one after the file`);
  return onHost(context, (site) => store(context, site, name, xml, file));
}

function importDomain(context: Context, domain: string, name = domain): Promise<number> {
  return onHost(context, async (site) => {
    const [{ virt, target }] = site.hosts as [Host];
    const ref = await unless(virt.domainLookupByName(domain), 'noDomain');
    if (!ref) {
      const hint = 'for a file, give a path with a / in it';
      throw new Qq2Error(Exit.source, `${target.uri} has no domain ${quote(domain)}; ${hint}`);
    }
    await store(
      context,
      site,
      name,
      await virt.domainGetXMLDesc(ref, ['inactive', 'secure']),
      `domain ${domain}`,
    );
    if (context.flags.copyDisks) return;
    warn(
      `clones of ${name} are backed by the disks of ${domain} itself. Starting ${domain} changes those disks, ` +
        'and the clones made until then will refuse to start. To keep using it, import it with -C.',
    );
  });
}

async function copy(context: Context, from: string, name: string): Promise<number | void> {
  const { TEMPLATE_DIR } = context.config;
  const source = existingFile(TEMPLATE_DIR, from);
  const [file, xml] = [newFile(TEMPLATE_DIR, name), await readXml(source)];
  if (context.flags.copyDisks) return onHost(context, (site) => store(context, site, name, xml, source));
  readSourceFile(xml, source);
  await writeWhole(file, named(xml, name), { fresh: true });
  say(context, `The template ${name} is in ${file}, and shares the disks of ${from}.`);
}

export function addImportTemplate(program: Command): void {
  program
    .command('import-template')
    .description('make a template of a domain or of a domain XML file')
    .argument('<source>', "a domain's name, or a path with a / in it")
    .argument('[name]', "the template's name (default: the domain's)")
    .action(
      inContext((context, source: string, name?: string) =>
        source.includes('/')
          ? importFile(context, resolve(source), name)
          : importDomain(context, source, name),
      ),
    );
  program
    .command('copy-template')
    .description('make a second template on the same disks, or with -C on copies')
    .argument('<template>')
    .argument('<new-name>')
    .action(inContext(copy));
}
