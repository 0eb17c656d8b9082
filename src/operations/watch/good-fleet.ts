import { statSync } from 'node:fs';
import { loadFleet } from '../../fleet/load.js';
import { readFromDisk } from '../../fleet/text-file.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { filesOfFleet, type Fleet, type Inputs } from '../../model/fleet.js';
import { readInputs } from '../inputs.js';
import type { FileWatcher } from './file-watcher.js';
import { halfWritten } from './half-written.js';

export interface Loaded {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly bytes: Buffer;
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

/** How long a file that has lost its end, and an image, must stand still to be believed. */
const shortenedMs = 10_000;
const imageMs = 2000;

/** Loads a watched fleet file, and believes only what has finished being written. */
export class FleetReader {
  private doubted: { readonly what: string; readonly since: number } | undefined;

  constructor(
    private readonly file: string,
    private readonly watcher: FileWatcher,
  ) {}

  async read(last: Loaded | undefined): Promise<Loaded> {
    let bytes: Buffer = Buffer.alloc(0);
    const named = new Set([this.file, ...(last ? filesOfFleet(last.fleet) : [])]);
    await this.watcher.follow([...named]);
    const before = named.size;
    let fleet: Fleet;
    try {
      fleet = await loadFleet(this.file, async (path, limit) => {
        named.add(path);
        const content = await readFromDisk(path, limit);
        return path === this.file ? (bytes = content) : content;
      });
      for (const path of filesOfFleet(fleet)) named.add(path);
    } finally {
      // Also for a file that is named but missing: its arrival is what makes the fleet valid.
      if (named.size > before) await this.watcher.add([...named]);
    }

    const doubt = last && halfWritten(last.bytes, bytes);
    if (doubt === 'surely') throw new Unsettled(`${this.file} breaks off in the middle of a line`);
    if (doubt) this.waitOut(bytes.toString('latin1'), shortenedMs, `${this.file} may be half-written`);

    for (const { source } of fleet.templates) {
      const stat = source.kind === 'file' ? statSync(source.path, { throwIfNoEntry: false }) : undefined;
      const age = stat ? Date.now() - stat.mtimeMs : Infinity;
      if (last && source.kind === 'file' && age >= 0 && age < imageMs)
        throw new Unsettled(`${source.label} is still being written`, imageMs - age);
    }
    this.doubted = undefined;
    const inputs = await readInputs(fleet);
    for (const [template, input] of inputs) {
      const spoilt = input.kind === 'unreadable' && !input.absent;
      if (spoilt && last?.inputs.get(template)?.kind === 'machine') throw new Unsettled(input.message);
    }
    return { fleet, inputs, bytes };
  }

  private waitOut(what: string, ms: number, message: string): void {
    const now = performance.now();
    if (this.doubted?.what !== what) this.doubted = { what, since: now };
    const left = this.doubted.since + ms - now;
    if (left > 0) throw new Unsettled(`${message}; it counts once it has stood for ${ms / 1000} s`, left);
  }
}
