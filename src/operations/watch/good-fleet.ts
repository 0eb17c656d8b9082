import { statSync } from 'node:fs';
import { loadFleet } from '../../fleet/load.js';
import { readFromDisk } from '../../fleet/text-file.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { cloudInitFiles, fileKey, filesOfFleet, type Fleet, type Inputs } from '../../model/fleet.js';
import { readInputs } from '../inputs.js';
import { type FileWatcher, identityOf } from './file-watcher.js';
import { breaksOff, halfWritten } from './half-written.js';
import { openForWriting } from '../writers.js';

interface Contents {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly bytes: Buffer;
}

export interface Loaded extends Contents {
  /** By path: what each file was just before it was read. */
  readonly identities: ReadonlyMap<string, string>;
  /** Since when the files have had these contents, and for how long they must before they may cost data. */
  readonly since: number;
  readonly stillMs: number;
  /** They were being written. Only a watch that has nothing better uses them. */
  readonly draft?: Doubt;
}

/** Why the files may not be finished, and when it is worth asking again. */
export interface Doubt {
  readonly message: string;
  readonly waitMs?: number;
}

/** The files may be in the middle of being written. Try again after `waitMs`, if that is given. */
export class Unsettled extends Qq2Error {
  constructor(
    message: string,
    readonly waitMs?: number,
  ) {
    super(Exit.badInput, message);
  }
}

/** How long a file that has lost its end, and an image, must stand still to be used. */
const shortenedMs = 10_000;
const imageMs = 2000;
/** How long all files must stand still to cost data, and how long if one looks cut or has come back. */
export const lossMs = 10_000;
const suspectLossMs = 30_000;
/** Closing a file causes no event. */
const pollMs = 2000;

export const sameContents = (a: Contents, b: Contents): boolean =>
  a.bytes.equals(b.bytes) && JSON.stringify([...a.inputs]) === JSON.stringify([...b.inputs]);

function beingWritten(identities: Loaded['identities'], paths = [...identities.keys()]): Doubt | undefined {
  // In this order, a writer that finishes in between is still noticed.
  const open = openForWriting(paths);
  if (open) return { message: open, waitMs: pollMs };
  const [changed] = [...identities].find(([path, identity]) => identityOf(path) !== identity) ?? [];
  return changed === undefined ? undefined : { message: `${changed} has changed since it was read` };
}

/** Why these files may not cost any data now. Ask just before the loss, since a run takes time. */
export function doubtAbout({ identities, since, stillMs }: Loaded): Doubt | undefined {
  const waitMs = since + stillMs - performance.now();
  if (waitMs <= 0) return beingWritten(identities);
  return { message: `the files must first stand still for ${stillMs / 1000} s`, waitMs };
}

/** By label: the files whose beginning would be valid too. XML shows where it ends. */
function textsOf({ fleet, inputs, bytes }: Contents): Map<string, Buffer> {
  const texts = new Map([[fleet.file, bytes]]);
  for (const { file, role } of cloudInitFiles(fleet)) {
    const input = inputs.get(fileKey(file));
    // Keys are read without their last newline.
    if (input?.kind === 'file')
      texts.set(file.label, Buffer.concat([input.bytes, Buffer.from(role === 'sshKeys' ? '\n' : '')]));
  }
  return texts;
}

/** Weak signs of a cut. A raw image does not show one, and a file that was not seen before has little to show. */
function mayBeCut(last: Contents | undefined, contents: Contents): boolean {
  if (!last) return [...textsOf(contents).values()].some(breaksOff);
  return [...contents.inputs].some(([key, input]) => {
    const before = last.inputs.get(key);
    if (before?.kind === 'image' && input.kind === 'image') return input.image.size < before.image.size;
    return before?.kind === 'unreadable' && input.kind !== 'unreadable';
  });
}

function assertImagesStill({ templates }: Fleet): void {
  for (const { source } of templates) {
    if (source.kind !== 'file') continue;
    const age = Date.now() - (statSync(source.path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age >= 0 && age < imageMs)
      throw new Unsettled(`${source.label} is still being written`, imageMs - age);
  }
}

/** Loads a watched fleet file, and believes only what has finished being written. */
export class FleetReader {
  private doubted: { readonly what: Contents; readonly since: number } | undefined;
  /** The last read failed, so the files have not stood still. */
  private interrupted = false;

  constructor(
    private readonly file: string,
    private readonly watcher: FileWatcher,
  ) {}

  async read(last: Loaded | undefined): Promise<Loaded> {
    const { interrupted } = this;
    this.interrupted = true;
    const { fleet, bytes, identities } = await this.readFleetFile(last);
    if (last) assertImagesStill(fleet);
    const contents = { fleet, bytes, inputs: await readInputs(fleet) };
    for (const [template, input] of contents.inputs) {
      const spoilt = input.kind === 'unreadable' && !input.absent;
      if (spoilt && last?.inputs.get(template)?.kind === 'machine') throw new Unsettled(input.message);
    }

    const changed = [...identities.keys()].filter(
      (path) => last?.draft || last?.identities.get(path) !== identities.get(path),
    );
    const draft = beingWritten(identities, changed);
    if (draft && last) throw new Unsettled(draft.message, draft.waitMs);
    const cutSince = last && this.waitOutCuts(last, contents);
    this.doubted = undefined;
    this.interrupted = false;

    const now = performance.now();
    if (last && !interrupted && sameContents(last, contents))
      return { ...last, ...contents, identities, draft };
    const suspect = cutSince !== undefined || mayBeCut(last, contents);
    // A file that is written in pieces stays suspect from one piece to the next.
    const inherited = last && now < last.since + last.stillMs ? last.stillMs : lossMs;
    const stillMs = suspect ? suspectLossMs : inherited;
    return { ...contents, identities, draft, since: cutSince ?? now, stillMs };
  }

  private async readFleetFile(
    last: Loaded | undefined,
  ): Promise<Pick<Loaded, 'fleet' | 'bytes' | 'identities'>> {
    const followed = [this.file, ...(last ? filesOfFleet(last.fleet) : [])];
    await this.watcher.follow(followed);
    const identities = new Map<string, string>();
    let bytes: Buffer = Buffer.alloc(0);
    try {
      const fleet = await loadFleet(this.file, async (path, limit) => {
        identities.set(path, identityOf(path));
        const content = await readFromDisk(path, limit);
        return path === this.file ? (bytes = content) : content;
      });
      for (const path of filesOfFleet(fleet)) identities.set(path, identityOf(path));
      return { fleet, bytes, identities };
    } finally {
      // Also for a file that is named but missing: its arrival is what makes the fleet valid.
      const more = [...identities.keys()].filter((path) => !followed.includes(path));
      if (more.length > 0) await this.watcher.add(more);
    }
  }

  /** Throws while a text looks cut. If it has stood long enough all the same, returns since when. */
  private waitOutCuts(last: Contents, contents: Contents): number | undefined {
    const before = textsOf(last);
    let doubtful: string | undefined;
    for (const [label, text] of textsOf(contents)) {
      const cut = halfWritten(before.get(label) ?? text, text);
      if (cut === 'surely') {
        throw new Unsettled(
          text.length > 0
            ? `${label} breaks off in the middle of a line; if you mean that, end it with a newline`
            : `${label} has been emptied; if you mean that, take it out of the fleet file`,
        );
      }
      if (cut) doubtful ??= label;
    }
    if (doubtful === undefined) return undefined;
    const now = performance.now();
    if (!this.doubted || !sameContents(this.doubted.what, contents))
      this.doubted = { what: contents, since: now };
    const left = this.doubted.since + shortenedMs - now;
    if (left <= 0) return this.doubted.since;
    const counts = `it counts once it has stood for ${shortenedMs / 1000} s`;
    throw new Unsettled(`${doubtful} may be half-written; ${counts}`, left);
  }
}
