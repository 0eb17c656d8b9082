// Comparing two versions of a fleet when some of their files cannot be read.
import { remembered } from '../../model/collections.js';
import {
  definitionInput,
  describeSource,
  fileKey,
  type Fleet,
  type Input,
  type Inputs,
  type Settings,
  type Template,
} from '../../model/fleet.js';
import type { Notice } from '../../model/plan.js';
import { type Declared, type FileRef, resourceKey } from '../../model/resources.js';
import { templatesByName } from '../../plan/facts.js';
import type { Staying } from '../possible-losses.js';
import type { GitFiles } from './git-files.js';

/** A fleet with its files, as it was or as it is. */
export interface Side {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly versionOf: GitFiles['versionOf'];
}

const isUnread = (input?: Input): input is Input & { kind: 'unreadable' } => input?.kind === 'unreadable';
const isAbsent = (input?: Input): boolean => isUnread(input) && input.absent !== undefined;

function sourceVersion({ versionOf }: Side, { source }: Template): string | undefined {
  return 'path' in source ? versionOf(source.path) : JSON.stringify(source);
}

/** Whether both name the very same source, though it cannot be seen. */
function isSameUnseen(before: Side, was: Template, after: Side, is: Template): boolean {
  const version = sourceVersion(before, was);
  return version !== undefined && was.source.kind === is.source.kind && version === sourceVersion(after, is);
}

/**
 * The planner takes a file that one side cannot read for a changed one. So the earlier side is given what the
 * later one has, and `whyInDoubt` says where that may be wrong.
 */
function likeLater(before: Side, after: Side): Side {
  const inputs = new Map(before.inputs);
  const takesOver = (key: string): boolean => {
    const [was, is] = [before.inputs.get(key), after.inputs.get(key)];
    return isAbsent(is) || (isUnread(was) && !isUnread(is));
  };
  for (const [key, was] of before.inputs) {
    const is = after.inputs.get(key);
    // A file that was faulty took no clone off the host.
    if (isUnread(was)) inputs.set(key, { ...was, absent: 'unasked' });
    if (is && !templatesByName(before.fleet).has(key) && takesOver(key)) inputs.set(key, is);
  }
  const templates = before.fleet.templates.map((was) => {
    const [is, input] = [templatesByName(after.fleet).get(was.name), after.inputs.get(was.name)];
    if (!is || !input || !takesOver(was.name)) return was;
    if (describeSource(was.source) !== describeSource(is.source) && !isSameUnseen(before, was, after, is))
      return was;
    inputs.set(was.name, input);
    return { ...was, source: is.source };
  });
  return { ...before, fleet: { ...before.fleet, templates }, inputs };
}

function documentOf({ inputs }: Side, one: Declared): Input | undefined {
  return (one.kind === 'network' || one.kind === 'filter') && 'path' in one.from
    ? inputs.get(fileKey(one.from))
    : undefined;
}

/** Without these resources, and without the fixed addresses that only a declared network can have. */
function without(side: Side, drops: (one: Declared) => boolean): Side {
  const { fleet } = side;
  const dropped = new Set(fleet.resources.filter(drops).map(resourceKey));
  if (dropped.size === 0) return side;
  const unfixed = remembered((settings: Settings): Settings => {
    const networks = settings.hardware.networks?.map(({ address, ...nic }) =>
      address === undefined || dropped.has(resourceKey({ kind: 'network', name: nic.source }))
        ? nic
        : { ...nic, address },
    );
    return networks ? { ...settings, hardware: { ...settings.hardware, networks } } : settings;
  });
  const templates = fleet.templates.map((template) => ({
    ...template,
    settings: unfixed(template.settings),
    clones: template.clones.map(({ number, settings }) => ({ number, settings: unfixed(settings) })),
  }));
  return { ...side, fleet: { ...fleet, templates, resources: fleet.resources.filter((one) => !drops(one)) } };
}

/** Two sides that can be planned. A network or filter whose XML is out of sight counts as one that the host has. */
export function comparable(before: Side, after: Side): { before: Side; after: Side; notices: Notice[] } {
  const unseen = new Map(
    after.fleet.resources.flatMap((one) => {
      const input = documentOf(after, one);
      return isUnread(input) && input.absent === 'unasked'
        ? [[resourceKey(one), input.message] as const]
        : [];
    }),
  );
  const isUnseen = (one: Declared): boolean => unseen.has(resourceKey(one));
  const lost = before.fleet.resources.filter((one) => isUnread(documentOf(before, one)) && !isUnseen(one));
  const messages = [
    ...unseen.values(),
    ...lost.map(
      ({ kind, name }) => `the earlier XML of ${kind} ${name} is unknown, so a change to it is not shown`,
    ),
  ];
  const earlier = likeLater(before, after);
  return {
    before: without(earlier, (one) => isUnseen(one) || isUnread(documentOf(earlier, one))),
    after: without(after, isUnseen),
    notices: messages.map((message) => ({ host: '', kind: 'unknown', message })),
  };
}

/** A cloud-init file of these settings that cannot be compared with the one that they had in its place. */
const seedInDoubt = remembered(
  (before: Side, after: Side, was: Settings, is: Settings): FileRef | undefined => {
    const [earlier = [], later = []] = [was, is].map(
      ({ cloudInit: { userData, networkConfig, sshKeys = [] } = {} }) => [
        userData,
        networkConfig,
        // A key in the home folder counts by its name alone.
        ...sshKeys.map((key) => (typeof key === 'string' || key.label.startsWith('~') ? undefined : key)),
      ],
    );
    return later.find((file, index) => {
      const old = earlier[index];
      if (!file || !old) return false;
      if (!isUnread(before.inputs.get(fileKey(old))) && !isUnread(after.inputs.get(fileKey(file))))
        return false;
      const version = before.versionOf(old.path);
      return version === undefined || version !== after.versionOf(file.path);
    });
  },
);

/** Undefined if only a source that cannot be seen would tell. */
function hasTpm({ inputs }: Side, of: Template, { hardware }: Settings): boolean | undefined {
  const input = definitionInput(inputs, of);
  if (hardware.tpm !== undefined || input?.kind === 'machine')
    return hardware.tpm ?? (input?.kind === 'machine' && input.machine.hardware.tpm);
  return of.xml || of.source.kind === 'domain' || of.source.kind === 'xml' ? undefined : false;
}

/** Why the step from one side to the other may cost a clone data, though the plan does not show it. */
export function whyInDoubt(
  before: Side,
  after: Side,
  { clone, of, settings }: Staying,
  ref: string,
): string | undefined {
  const was = templatesByName(before.fleet).get(of.name);
  const old = was?.clones[clone.tag.number - 1]?.settings;
  if (!was || !old) return undefined;
  const same = isSameUnseen(before, was, after, of);
  if (of.rolling) {
    const unread = [before, after].some(({ inputs }) => isUnread(inputs.get(of.name)));
    const file =
      unread && !same ? describeSource(of.source) : seedInDoubt(before, after, old, settings)?.label;
    if (file)
      return `may be replaced: its rollout is \`rolling\`, and ${file} cannot be compared with what it had at ${ref}`;
    if (!was.rolling || old.protect)
      return `may be replaced: it did not roll at ${ref}, so an earlier change may have left it outdated`;
  }
  const [had, has] = [hasTpm(before, was, old), hasTpm(after, of, settings)];
  const unsure = had === undefined ? has === false || (has === undefined && !same) : had && has === undefined;
  return unsure
    ? `may lose a TPM: what ${describeSource((had === undefined ? was : of).source)} has is unknown`
    : undefined;
}
