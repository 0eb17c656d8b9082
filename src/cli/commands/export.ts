import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Argument, type Command } from 'commander';
import { loadFleet } from '../../fleet/load.js';
import { readFromDisk } from '../../fleet/text-file.js';
import { writeWhole } from '../../fleet/write-file.js';
import { errnoOf, Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { plural } from '../../model/text.js';
import { type Cluster, describeNote, exportKubevirt } from '../../operations/kubevirt/export.js';
import { action, fleetFile, type Globals } from '../options.js';
import { manifestsText, markOf } from '../render/manifests.js';
import { finished, oneLine, print, printJson, tell } from '../terminal.js';

interface Options extends Globals, Cluster {
  readonly out?: string;
  readonly acceptGaps?: boolean;
}

/** Makes the folder hold these files, and no other that an export of this fleet wrote. Returns those that it deleted. */
async function writeFolder(
  folder: string,
  fleet: string,
  files: ReadonlyMap<string, string>,
): Promise<string[]> {
  const mark = markOf(fleet);
  const fail = (error: unknown): never => {
    throw new Qq2Error(Exit.fileAccess, `cannot use the folder ${folder}: ${messageOf(error)}`);
  };
  const names = await readdir(folder).catch((error: unknown) =>
    errnoOf(error) === 'ENOENT' ? [] : fail(error),
  );
  const stale = [];
  for (const path of names.filter((name) => name.endsWith('.yaml')).map((name) => join(folder, name))) {
    const isOwn = (await readFromDisk(path, mark.length).catch(() => '')).toString().startsWith(mark);
    if (!isOwn && files.has(path))
      throw new Qq2Error(
        Exit.refused,
        `${path} is no export of ${fleet}, so nothing was written; move it, or name another folder`,
      );
    if (isOwn && !files.has(path)) stale.push(path);
  }
  for (const [path, text] of files) await writeWhole(path, `${text}\n`, { secret: true });
  for (const path of stale) await rm(path).catch(fail);
  return stale;
}

async function run(options: Options): Promise<void> {
  const { namespace, storageClass, acceptGaps, out, json, quiet } = options;
  const fleet = await loadFleet(fleetFile(options));
  const otherArguments = [...(out === undefined ? [] : ['--out', out]), ...(json ? ['--json'] : [])];
  const { templates, notes: general } = await exportKubevirt(fleet, {
    namespace,
    storageClass,
    acceptGaps,
    otherArguments,
  });
  const notes = [...general, ...templates.flatMap((one) => one.notes)];
  const items = templates.flatMap(({ manifests }) => manifests);
  const tellNotes = (): void => {
    for (const note of json || quiet ? [] : notes) tell(`note: ${oneLine(describeNote(note))}`);
  };
  if (out === undefined) {
    if (json) printJson({ version: 1, items, notes });
    else print(manifestsText(fleet.name, notes, items));
    return tellNotes();
  }
  const files = new Map(
    templates.map((one) => [
      join(out, `${one.name}.yaml`),
      manifestsText(fleet.name, [...general, ...one.notes], one.manifests),
    ]),
  );
  const removed = await writeFolder(out, fleet.name, files);
  tellNotes();
  const machines = plural(items.filter(({ kind }) => kind === 'VirtualMachine').length, 'machine');
  const lines = [
    `Wrote ${machines} to ${plural(files.size, 'file')} in ${out}.`,
    ...removed.map((path) => `Deleted ${path}.`),
  ];
  finished(options, { files: [...files.keys()], removed, notes }, lines.join('\n'));
}

export function addExport(program: Command): void {
  program
    .command('export')
    .description('print the fleet as Kubernetes manifests for KubeVirt')
    .addArgument(new Argument('<format>', 'what to export for').choices(['kubevirt']))
    .option('--namespace <name>', 'the namespace of every object (default: the one that they are applied to)')
    .option(
      '--storage-class <name>',
      "the storage class of the disks, but not of UEFI and TPM state (default: the cluster's)",
    )
    .option(
      '--out <dir>',
      'write a file for each template to this folder, and delete those of former templates',
    )
    .option(
      '--accept-gaps',
      'export even if encryption, a filter or another protection is lost, or an object is too large for a plain kubectl apply',
    )
    .action(action(run));
}
