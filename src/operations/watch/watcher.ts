import { explain } from '../../host/failures.js';
import type { ConnectOptions } from '../../host/host.js';
import { LibvirtError } from '../../libvirt-rpc/index.js';
import { InvalidFleet, messageOf, Qq2Error } from '../../model/errors.js';
import { clonesOf, type State } from '../../model/state.js';
import { checkConnection } from '../connect.js';
import { type ConvergeOptions, Converger } from './converger.js';
import type { Trigger } from './events.js';
import { FileWatcher } from './file-watcher.js';
import { FleetReader, type Loaded, sameContents, Unsettled } from './good-fleet.js';
import { Journal } from './journal.js';
import { Links } from './links.js';

export interface WatchOptions extends ConnectOptions, ConvergeOptions {
  readonly file: string;
  readonly intervalMs: number;
}

const longestRetryMs = 5000;

/** What a watch keeps between runs. Each run reads the files and the hosts afresh. */
export class Watcher {
  private readonly files: FileWatcher;
  private readonly reader: FleetReader;
  private readonly links: Links;
  private readonly journal: Journal;
  private readonly converger: Converger;
  private loaded: Loaded | undefined;

  private ours = new Set<string>();
  private setbacks = 0;
  private stale = false;

  constructor(
    private readonly options: WatchOptions,
    trigger: (why: Trigger) => void,
  ) {
    const { file, dryRun, log } = options;
    this.journal = new Journal(log);
    this.converger = new Converger(options, this.journal, () => trigger('retry'));
    this.files = new FileWatcher(
      () => trigger('files'),
      (error) =>
        this.journal.once('files', {
          type: 'error',
          message: `cannot watch a folder, so only --interval notices changes: ${messageOf(error)}`,
        }),
    );
    this.reader = new FleetReader(file, this.files);
    const onDomain = ({ name, uuid }: { name: string; uuid: string }): void => {
      if (this.ours.has(uuid) || this.ours.has(name) || name.startsWith(`${this.loaded?.fleet.name}-`))
        trigger('host');
    };
    this.links = new Links({ ...options, reading: dryRun }, { onDomain, onLost: () => trigger('host'), log });
  }

  /**
   * One run, which does not wait for the changes that it begins. Returns how soon another is wanted, if sooner than
   * the interval. It throws only before the first good fleet.
   */
  async run(triggers: readonly Trigger[]): Promise<number | undefined> {
    const began = performance.now();
    const waits = [await this.reload()];
    const loaded = this.loaded as Loaded;
    const { fleet } = loaded;
    // A modular daemon keeps its dead link to one that has restarted for as long as our connection lasts.
    if (this.stale && !this.converger.isBusy) this.links.close();
    this.stale = false;
    const hosts = await this.links.connect(fleet.hosts);
    let setback = hosts.length < fleet.hosts.length;
    try {
      if (hosts.length > 0) {
        const connected = { fleet, hosts, unreachable: new Map() };
        const { state, isStale, waitMs } = await this.converger.run(connected, loaded, { triggers, began });
        this.note(loaded, state);
        this.stale ||= isStale;
        waits.push(waitMs);
        this.journal.once('error', undefined);
      }
    } catch (error) {
      setback = true;
      this.stale =
        error instanceof LibvirtError || (error instanceof Qq2Error && error.cause instanceof LibvirtError);
      if (!this.options.signal.aborted)
        this.journal.once('error', { type: 'error', message: explain(error).message });
    }
    setback ||= this.stale;
    this.setbacks = setback ? this.setbacks + 1 : 0;
    if (setback) waits.push(Math.min(100 * 2 ** this.setbacks, longestRetryMs));
    const soonest = Math.min(...waits.map((ms) => ms ?? Infinity));
    return soonest === Infinity ? undefined : soonest;
  }

  async close(): Promise<void> {
    if (await this.converger.drain()) await this.run([]);
    this.links.close();
    await this.files.close();
  }

  /** Notes the domains whose events concern the fleet. */
  private note({ fleet }: Loaded, state: State): void {
    const sources = fleet.templates.flatMap(({ source }) => (source.kind === 'domain' ? source.domain : []));
    const clones = state.hosts.flatMap((host) => clonesOf(host, fleet.name).map(({ uuid }) => uuid));
    this.ours = new Set([...sources, ...clones]);
  }

  private async reload(): Promise<number | undefined> {
    const last = this.loaded;
    try {
      const loaded = await this.reader.read(last);
      checkConnection(loaded.fleet, this.options);
      this.loaded = loaded;
    } catch (error) {
      if (!last) throw error;
      const faults = error instanceof InvalidFleet ? error.faults : undefined;
      this.journal.once('file', { type: 'invalid', message: explain(error).message, faults });
      return error instanceof Unsettled ? error.waitMs : undefined;
    }
    const { fleet, draft } = this.loaded;
    const same = last && !last.draft && sameContents(last, this.loaded);
    if (!same) this.converger.filesChanged();
    if (!same || this.journal.has('file'))
      this.options.log({ type: 'loaded', fleet: fleet.name, file: fleet.file });
    if (last && last.fleet.name !== fleet.name) {
      this.options.log({
        type: 'error',
        message: `the fleet is now ${fleet.name}; the clones of ${last.fleet.name} stay, unwatched`,
      });
    }
    for (const { name } of last?.fleet.hosts.filter(
      (old) => !old.drain && !fleet.hosts.some((host) => host.name === old.name),
    ) ?? []) {
      this.options.log({
        type: 'error',
        message: `host ${name} has left the file undrained; its clones stay there, unwatched`,
      });
    }
    this.journal.once('file', undefined);
    return draft?.waitMs;
  }
}
