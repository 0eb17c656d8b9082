import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import type { Command } from 'commander';
import { type Pointer, pointTemplate } from '../../fleet/rewrite.js';
import { writeWhole } from '../../fleet/write-file.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, settingsOf, type Template } from '../../model/fleet.js';
import { cloneName, stagingNumber } from '../../model/names.js';
import { didYouMean, listOf, quote } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { drafted, placedClones } from '../../plan/by-hand.js';
import { newDraft, type PlanRequest } from '../../plan/draft.js';
import { basesOf, type BaseStatus, planBaseRemoval } from '../../plan/kept-bases.js';
import { action, fleetOf, type Globals, withLockTimeout } from '../options.js';
import { atSite, change, look, type Site } from '../site.js';
import { commitImage, type Committed, discardImage, prepareImage } from '../staging.js';
import { ask, assertCanAsk, print, printJson, table, tell } from '../terminal.js';

interface Options extends Globals {
  readonly yes?: boolean;
  readonly lockTimeout?: number;
}

function finished({ json, quiet }: Options, result: object, message: string): void {
  if (json) printJson({ version: 1, ...result });
  else if (!quiet) tell(message);
}

async function confirm({ yes }: Options, question: string, signal?: AbortSignal): Promise<void> {
  if (yes) return;
  assertCanAsk();
  if (!/^yes$/i.test((await ask(`${question} Type "yes" to go on: `, signal)) ?? ''))
    throw new Qq2Error(Exit.refused, 'not confirmed; nothing was changed');
}

function templateOf({ templates, file, hosts }: Fleet, name: string): Template {
  const template = templates.find((one) => one.name === name);
  if (!template) {
    const names = templates.map((one) => one.name);
    const hint = didYouMean(name, names) ?? `it has ${listOf(names)}`;
    throw new Qq2Error(Exit.badInput, `${file} has no template ${quote(name)}; ${hint}`);
  }
  if ((template.hosts ?? hosts).length > 1)
    throw new Qq2Error(
      Exit.badInput,
      `a committed image exists on one host only; give ${name} hosts: [ONE] first`,
    );
  if ([...settingsOf(template)].some(({ encrypt }) => encrypt))
    throw new Qq2Error(
      Exit.refused,
      `${name} has encrypt, and a committed image would hold its data unencrypted`,
    );
  return template;
}

function at(
  fleet: Fleet,
  options: Options,
  work: (site: Site) => Promise<void>,
  reading = false,
): Promise<number> {
  return atSite(fleet, { ...options, program: 'qq2', reading }, work);
}

async function prepare(options: Options, template: string): Promise<number> {
  const fleet = await fleetOf(options);
  templateOf(fleet, template);
  const domain = cloneName(fleet.name, template, stagingNumber);
  return at(fleet, options, async (site) => {
    await prepareImage(site, template, true);
    finished(
      options,
      { template, domain },
      `Make your changes in ${domain}, shut it down, and run \`qq2 image commit ${template}\`.`,
    );
  });
}

function pointerTo({ source }: Template, { bases, pool }: Committed): Pointer {
  if (source.kind === 'domain' || source.kind === 'xml')
    return { field: 'base', value: Object.fromEntries(bases) };
  const [path = ''] = bases.values();
  return { field: 'image', value: { volume: posix.basename(path), pool } };
}

async function commit(options: Options, name: string): Promise<number> {
  const fleet = await fleetOf(options);
  const [template, { file }] = [templateOf(fleet, name), fleet];
  const pointed = (bytes: Buffer, committed: Committed): Buffer =>
    pointTemplate(file, bytes, name, pointerTo(template, committed));
  const bytes = await readFile(file);
  return at(fleet, options, async (site) => {
    const committed = await commitImage(
      site,
      name,
      // Read again, since copying takes long enough for the user to edit the file.
      async (done) => writeWhole(file, pointed(await readFile(file), done)),
      (slots) =>
        void pointed(bytes, { bases: new Map(slots.map((slot) => [slot, '/trial'])), pool: 'trial' }),
    );
    finished(
      options,
      { template: name, file, bases: Object.fromEntries(committed?.bases ?? []) },
      committed
        ? `${file} now gives new clones of ${name} the committed image. Old ones keep theirs until they are replaced.`
        : `The staging guest of ${name} was being removed, and now is.`,
    );
  });
}

async function discard(options: Options, template: string): Promise<number> {
  const fleet = await fleetOf(options);
  return at(fleet, options, async (site) => {
    await discardImage(site, template, (signal) =>
      confirm(options, `This deletes the staged changes to ${template}.`, signal),
    );
    finished(options, { template }, `The staged image of ${template} is discarded.`);
  });
}

const allBases = (request: PlanRequest): BaseStatus[] =>
  request.state.hosts.flatMap(({ name }) => basesOf(newDraft(request, name)));

async function list(options: Options): Promise<number> {
  const fleet = await fleetOf(options);
  const show = (request: PlanRequest): void => {
    const images = allBases(request);
    const staged = placedClones(request.state, fleet.name)
      .filter(({ tag }) => tag.number === stagingNumber)
      .map(({ tag: { template }, name: domain, power: state, host }) => ({ template, domain, state, host }));
    if (options.json) return printJson({ version: 1, images, staged });
    const rows = images.map(({ id, host, kind, size, modified = '', templates, users }) => [
      fleet.hosts.length > 1 ? `${id} on ${host}` : id,
      kind,
      formatBytes(size),
      modified.replace(/:\d\d\..*/, 'Z'),
      templates.join(', '),
      listOf(users, 'and', 4),
    ]);
    print(
      rows.length > 0
        ? table([['IMAGE', 'KIND', 'SIZE', 'MADE', 'TEMPLATES', 'USED BY'], ...rows])
        : 'No images.',
    );
    for (const { template, domain, state } of staged)
      print(`An image of ${template} is staged in ${domain}, which is ${state}.`);
  };
  return at(fleet, options, async (site) => show(await look(site)), true);
}

async function remove(options: Options, image: string): Promise<number> {
  const fleet = await fleetOf(options);
  return at(fleet, options, async (site) => {
    const { outcomes } = await change(site, async (request, signal) => {
      const bases = allBases(request).filter(({ id, path }) =>
        [id, path, posix.basename(path)].includes(image),
      );
      if (bases.length === 0)
        throw new Qq2Error(
          Exit.badInput,
          `${fleet.name} has no image ${quote(image)}; \`qq2 image list\` shows them`,
        );
      const users = bases.flatMap((base) => [
        ...base.templates.map((name) => `the template ${name}`),
        ...base.users,
      ]);
      if (users.length > 0)
        throw new Qq2Error(Exit.refused, `the image ${image} is used by ${listOf(users)}`);
      const unread = fleet.templates.find(
        ({ name, source }) => source.kind === 'xml' && request.inputs.get(name)?.kind === 'unreadable',
      );
      if (unread)
        throw new Qq2Error(
          Exit.refused,
          `the source of ${unread.name} cannot be read, and might use the image`,
        );
      await confirm(
        options,
        'This deletes the image for good, though earlier revisions of the file may name it.',
        signal,
      );
      return drafted(request, (draft) => {
        for (const base of bases.filter(({ host }) => host === draft.host.name)) planBaseRemoval(draft, base);
      });
    });
    const [kept] = outcomes.flatMap((outcome) => (outcome.status === 'done' ? outcome.remarks : []));
    if (kept) throw new Qq2Error(Exit.refused, `the image ${image} is ${kept}`);
    finished(options, { image }, `The image ${image} is deleted.`);
  });
}

export function addImage(program: Command): void {
  const image = program.command('image').description("update a template's image, without harm to its clones");
  const writing = (name: string, description: string): Command =>
    withLockTimeout(image.command(name).description(description));
  const yes = ['-y, --yes', 'do not ask for confirmation'] as const;
  writing('prepare', 'start a staging guest, in which to change the image')
    .argument('<template>')
    .action(action(prepare));
  writing('commit', 'seal the staged image, and point the fleet file at it')
    .argument('<template>')
    .action(action(commit));
  writing('discard', 'remove the staging guest and its changes')
    .argument('<template>')
    .option(...yes)
    .action(action(discard));
  image.command('list').description("list the fleet's images, and what uses each").action(action(list));
  writing('remove', 'delete an image that nothing uses')
    .argument('<image>', 'its id, as `qq2 image list` shows it')
    .option(...yes)
    .action(action(remove));
}
