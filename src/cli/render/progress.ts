import { groupBy } from '../../model/collections.js';
import type { ApplyEvent, Outcome } from '../../model/outcome.js';
import type { Change } from '../../model/plan.js';
import { formatDuration } from '../../model/units.js';
import { isTerminal, oneLine, painterFor, tell } from '../terminal.js';
import { changeWords, nameOf, whoOf } from './describe.js';
import { Meter, plainProgressEveryMs, redrawEveryMs } from './transfer.js';

const stepWords: Readonly<Record<string, string>> = {
  provide: 'creating',
  withdraw: 'removing',
  seal: 'sealing',
  collect: 'removing',
  clone: 'cloning',
  replace: 'replacing',
  finish: 'finishing',
  grow: 'growing a disk',
  rm: 'removing',
  sweep: 'removing',
  start: 'starting',
  stop: 'shutting down',
  kill: 'powering off',
  suspend: 'pausing',
  resume: 'resuming',
  save: 'saving',
  'save-to': 'saving',
  keep: 'sealing',
  rename: 'renaming',
  move: 'moving',
  fetch: 'copying',
  wait: 'waiting until it is ready',
};
const spinner = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const maxActiveLines = 8;

interface Active {
  text: string;
  toldAt: number;
  meter?: Meter;
}

export interface Progress {
  onEvent(event: ApplyEvent): void;
  /** Prints a line without breaking what is drawn. */
  say(text: string): void;
  end(): void;
}

/** Shows an apply on standard error: redrawn in place on a terminal, and line by line elsewhere. */
export async function showProgress(changes: readonly Change[], verbose: boolean): Promise<Progress> {
  const paint = painterFor(process.stderr);
  const live = isTerminal(process.stderr)
    ? (await import('log-update')).createLogUpdate(process.stderr)
    : undefined;
  const byId = new Map(changes.map((change) => [change.id, change]));
  const active = new Map<string, Active>();
  const began = performance.now();
  let [ended, frame] = [0, 0];

  const draw = (): void => {
    const mark = paint('cyan', spinner.charAt(frame++ % spinner.length));
    const lines = [...active]
      .slice(0, maxActiveLines)
      .map(([id, { text }]) => `  ${mark} ${oneLine(`${nameOf(byId.get(id) as Change)}  ${text}`)}`);
    const more = active.size > maxActiveLines ? [`    and ${active.size - maxActiveLines} more`] : [];
    live?.(
      [
        ...lines,
        ...more,
        paint('dim', `  ${ended} of ${changes.length}, ${formatDuration(performance.now() - began)}`),
      ].join('\n'),
    );
  };
  const timer = live && setInterval(draw, redrawEveryMs);
  const write = (line: string): void => {
    live?.clear();
    process.stderr.write(`${line}\n`);
  };

  const onOutcome = (outcome: Outcome, change: Change): void => {
    active.delete(change.id);
    ended++;
    if (outcome.status === 'failed') write(`  ${paint('red', '✗')} ${oneLine(`${nameOf(change)}  failed`)}`);
    if (outcome.status !== 'done') return;
    // On a terminal a long run would scroll the plan away, so only what needs reading stays.
    if (live && changes.length > 20 && outcome.remarks.length === 0 && !verbose) return;
    const what = [...(outcome.instead ? [] : [changeWords(change)]), ...outcome.remarks].join('; ');
    write(
      `  ${paint('green', '✓')} ${oneLine(`${nameOf(change)}  ${what}`)} ${paint('dim', `(${formatDuration(outcome.ms)})`)}`,
    );
  };

  const onEvent = (event: ApplyEvent): void => {
    const change = 'change' in event ? byId.get(event.change) : undefined;
    if (!change) return;
    const now = performance.now();
    const current = active.get(change.id);
    if (event.type === 'outcome') {
      onOutcome(event, change);
      if (ended === changes.length) end();
    } else if (event.type === 'step') {
      active.set(change.id, { text: stepWords[event.step] ?? 'changing', toldAt: now });
      if (verbose) write(oneLine(`${nameOf(change)}: ${event.step}`));
    } else if (event.type === 'retry' && current) {
      current.text = `trying again: ${event.message}`;
      if (!live || verbose) write(`  ${oneLine(`${nameOf(change)}  ${current.text}`)}`);
    } else if (event.type === 'progress' && current) {
      const amount = (current.meter ??= new Meter()).read(event.done, event.total, now);
      current.text = `${event.stage ?? 'sending'} ${amount}`;
      if (live || now - current.toldAt < plainProgressEveryMs) return;
      current.toldAt = now;
      write(`  ${oneLine(`${nameOf(change)}  ${current.text}`)}`);
    }
  };

  const end = (): void => {
    clearInterval(timer);
    live?.clear();
    live?.done();
  };
  return { onEvent, say: (text) => write(oneLine(text)), end };
}

/** What did not succeed, one line for each group that ended alike. */
export function tellFailures(
  program: string,
  changes: readonly Change[],
  outcomes: readonly Outcome[],
): void {
  const byId = new Map(changes.map((change) => [change.id, change]));
  const unfinished = outcomes.flatMap((outcome) => {
    if (outcome.status === 'done') return [];
    const change = byId.get(outcome.change) as Change;
    const isUntouched = outcome.status === 'skipped' && !outcome.partly;
    return [{ change, text: isUntouched ? `not done: ${outcome.message}` : outcome.message }];
  });
  // libvirt's messages name the clone and its files, which must not keep like failures apart.
  const groups = groupBy(unfinished, ({ change, text }) =>
    change.kind === 'clone'
      ? [change.template, change.host, text.replaceAll(change.name, '').replace(/\d+/g, '')].join()
      : change.id,
  );
  for (const [{ change, text }, ...rest] of groups.values()) {
    const who = change.kind === 'clone' ? whoOf([change, ...rest.map((one) => one.change)]) : nameOf(change);
    const isExample = rest.length > 0 && change.kind === 'clone' && text.includes(change.name);
    tell(`${program}: ${who}: ${text}${isExample ? ' (and likewise for the others)' : ''}`);
  }
}
