import { lstatSync, readlinkSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { asOnDisk } from '../../fleet/text-file.js';

const maxLinks = 40;

/**
 * The folders in which a change can alter what `path` reads as: the file's own, the one above it, and
 * those of the symbolic links on the way. Editors and git replace files, so watching the file won't do.
 */
function foldersOf(path: string): string[] {
  const folders: string[] = [];
  const rest = resolve(path).split(sep).filter(Boolean);
  let folder: string = sep;
  for (let links = 0, name; (name = rest.shift()) !== undefined && links < maxLinks;) {
    const next = join(folder, name);
    try {
      const stat = lstatSync(next);
      if (stat.isDirectory()) folder = next;
      else if (stat.isSymbolicLink()) {
        folders.push(folder);
        rest.unshift(...resolve(folder, readlinkSync(next)).split(sep).filter(Boolean));
        folder = sep;
        links++;
      }
    } catch {
      break;
    }
  }
  return [...folders, folder, dirname(folder)];
}

/** Differs once the file has changed, and also once it has to be watched for in other folders. */
export function identityOf(named: string): string {
  const path = asOnDisk(named);
  const folders = foldersOf(path);
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return [...folders, ino, size, mtimeNs, ctimeNs].join();
  } catch {
    return folders.join();
  }
}

/** Calls back when one of some files has changed, by whatever means, and for nothing else in their folders. */
export class FileWatcher {
  private watcher: FSWatcher | undefined;
  private seen = new Map<string, string>();

  constructor(
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Watches these files from now on. Call it before reading them, so that no change falls in between. */
  follow(paths: readonly string[]): Promise<void> {
    this.seen = new Map();
    return this.add(paths);
  }

  /** Watches these files as well. A change to the others since they were last seen still counts. */
  async add(paths: readonly string[]): Promise<void> {
    for (const path of paths) if (!this.seen.has(path)) this.seen.set(path, identityOf(path));
    await this.close();
    const folders = new Set([...this.seen.keys()].map(asOnDisk).flatMap(foldersOf));
    const ignored = (path: string): boolean => !folders.has(path);
    const watcher = watch([...folders], {
      ignored,
      depth: 0,
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
    });
    this.watcher = watcher.on('raw', () => this.check()).on('error', this.onError);
    await new Promise<void>((ready) => watcher.once('ready', ready));
    this.check();
  }

  async close(): Promise<void> {
    await this.watcher?.close();
  }

  private check(): void {
    const now = new Map([...this.seen.keys()].map((path) => [path, identityOf(path)]));
    const changed = [...now].some(([path, identity]) => this.seen.get(path) !== identity);
    this.seen = now;
    if (changed) this.onChange();
  }
}
