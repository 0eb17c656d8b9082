import type { Change } from '../../model/plan.js';
import { plural } from '../../model/text.js';
import { formatDuration } from '../../model/units.js';
import type { WatchEvent } from '../../operations/watch/events.js';
import { changeLines, type Line, nameOf, remarkLines } from './describe.js';

const show = (lines: readonly Line[]): string[] =>
  lines.map(({ mark, who, what }) => `${mark} ${who && `${who}  `}${what}`);

/** Returns a function that turns a watch's events into lines for people. */
export function watchLog(verbose: boolean): (event: WatchEvent) => string[] {
  const names = new Map<string, string>();
  const listed = (heading: string, changes: readonly Change[]): string[] => {
    for (const change of changes) names.set(change.id, nameOf(change));
    return show(changeLines({ changes })).map((line) => `${heading}: ${line}`);
  };
  return (event) => {
    switch (event.type) {
      case 'loaded':
        return [`watching ${event.fleet} in ${event.file}`];
      case 'invalid':
        return [...event.message.split('\n'), 'the last good fleet stays in force'];
      case 'connected':
        return [`connected to ${event.uri}`];
      case 'disconnected':
        return [`${event.message}; trying again`];
      case 'applying':
        return listed('applying', event.changes);
      case 'held':
        return listed('held back without --prune', event.changes);
      case 'waiting':
        return [...listed('waiting', event.changes), event.message];
      case 'drift':
        return event.changes.length > 0 ? listed('drift', event.changes) : ['no drift'];
      case 'remarks':
        return show([...remarkLines(event.problems, '!'), ...remarkLines(event.notices, '·')]);
      case 'outcome': {
        const name = names.get(event.change) ?? event.change;
        if (event.status === 'done' && event.instead) return [`${name}: ${event.remarks.join('; ')}`];
        if (event.status === 'done')
          return verbose || event.remarks.length > 0 ? [[`${name}: done`, ...event.remarks].join('; ')] : [];
        const matters = event.status === 'failed' || event.partly || verbose;
        return matters ? [`${name}: ${event.status}: ${event.message}`] : [];
      }
      case 'backoff':
        return [
          `${names.get(event.change) ?? event.change}: backing off; next try in ${formatDuration(event.delayMs)}`,
        ];
      case 'spares':
        return (verbose ? event.templates : []).map(
          ({ template, free, claimed }) => `${template}: ${free} free, ${claimed} claimed`,
        );
      case 'error':
        return [event.message];
      case 'run': {
        const { applied, failed, ms, triggers, pending, held, problems } = event;
        if (applied + failed > 0)
          return [
            `applied ${plural(applied, 'change')} in ${formatDuration(ms)}${failed > 0 ? `; ${failed} failed` : ''}`,
          ];
        const news = verbose || triggers.includes('start');
        return news && pending + held + problems === 0 ? ['in step with the file'] : [];
      }
      case 'stopping':
        return ['stopping after the steps under way'];
    }
  };
}
