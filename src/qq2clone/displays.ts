import { isInstalled } from '../cli/programs.js';
import { displaysOf, installedViewer, openViewers } from '../cli/viewer/open.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { listOf } from '../model/text.js';
import type { FoundClone } from '../operations/clones/find.js';
import { type Context, say, warn } from './context.js';

export function wantsDisplay({ flags, config }: Context): boolean {
  return flags.display ?? config.USE_SPICE === '1';
}

/** Opens a viewer on each of these running clones that has a SPICE display. */
export async function showDisplays(context: Context, clones: readonly FoundClone[]): Promise<void> {
  const { flags, config } = context;
  const visible = clones.filter((clone) => displaysOf(clone).includes('spice'));
  if (visible.length === 0) return;
  const viewer = flags.viewer ?? installedViewer(config.SPICY === '1' ? 'spicy' : 'virt-viewer');
  if (!viewer && !flags.display)
    return warn('no display is opened, since neither virt-viewer nor spicy is installed');
  if (!viewer || !isInstalled(viewer))
    throw new Qq2Error(
      Exit.missingProgram,
      `no display is opened; install ${viewer ?? 'virt-viewer or spicy'}`,
    );

  await openViewers(visible, viewer, ['spice'], Number(config.S_TIMEOUT) * 1000);
  say(context, `Opened ${viewer} on ${listOf(visible.map(({ name }) => name))}.`);
}
