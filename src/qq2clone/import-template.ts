// The two ways to a new template: from a domain or a file, and from another template.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { writeWhole } from '../fleet/write-file.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { ConnectedFleet } from '../operations/connect.js';
import { domainNameIn, importTemplate, machineOf, rewritten, xmlOfDomain } from '../operations/templates.js';
import {
  changing,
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

const copiesDisks = ({ flags }: Context): boolean => flags.copyDisks ?? true;

/** Stores `xml` as a template once the host is known to have its disks, by default as copies. */
async function store(
  context: Context,
  hosts: ConnectedFleet,
  name: string,
  xml: string,
  label: string,
): Promise<void> {
  const { TEMPLATE_DIR } = context.config;
  const file = newFile(TEMPLATE_DIR, name);
  const write = (text: string): Promise<void> =>
    writeWhole(newFile(TEMPLATE_DIR, name), text, { fresh: true });
  const template = { template: declared(name, label), xml, copyDisks: copiesDisks(context), write };
  await changing(context, (run) => importTemplate(hosts, template, run));
  say(context, `The template ${name} is in ${file}.`);
}

function onHost(context: Context, work: (hosts: ConnectedFleet) => Promise<void>): Promise<number> {
  const fleet = ownFleet(context, []);
  return connected(context, copiesDisks(context) ? withStorage(fleet, storageOf(context)) : fleet, work);
}

async function importFile(context: Context, file: string, given?: string): Promise<number> {
  const xml = await readXml(file);
  const name = given ?? domainNameIn(xml, file);
  if (!name) throw new Qq2Error(Exit.badXml, `${file} has no <name>; give the template one after the file`);
  return onHost(context, (hosts) => store(context, hosts, name, xml, file));
}

function importDomain(context: Context, domain: string, name = domain): Promise<number> {
  return onHost(context, async (hosts) => {
    await store(context, hosts, name, await xmlOfDomain(hosts, domain), `domain ${domain}`);
    if (copiesDisks(context)) return;
    warn(
      `clones of ${name} are backed by the disks of ${domain} itself. Starting ${domain} changes those disks, ` +
        'and the clones made until then will refuse to start. To keep using it, import it without --no-copy-disks.',
    );
  });
}

async function copy(context: Context, from: string, name: string): Promise<number | void> {
  const { TEMPLATE_DIR } = context.config;
  const source = existingFile(TEMPLATE_DIR, from);
  const [file, xml] = [newFile(TEMPLATE_DIR, name), await readXml(source)];
  if (context.flags.copyDisks) return onHost(context, (hosts) => store(context, hosts, name, xml, source));
  machineOf(xml, source);
  await writeWhole(file, rewritten(xml, { name }), { fresh: true });
  say(context, `The template ${name} is in ${file}, and shares the disks of ${from}.`);
}

export function addImportTemplate(program: Command): void {
  program
    .command('import-template')
    .description('make a template of a domain or of a domain XML file, with a copy of its disks')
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
