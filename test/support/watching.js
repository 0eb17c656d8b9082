import { until } from './lab.js';

const running = new Set();

/** Starts `qq2 watch --json` in a lab. Its interval is an hour, so whatever it does had another cause. */
export function startWatch(lab, ...args) {
  const { child, output, done } = lab.start('qq2', ['watch', '--json', '--interval', '1h', ...args]);
  const events = (type) =>
    output.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter((event) => !type || event.type === type);
  const watch = {
    child,
    done,
    events,
    /** Waits for a condition, and shows the log if it never holds. */
    until: (condition, what) =>
      until(condition, what, 40_000).catch((error) => {
        throw new Error(`${error.message}\n${output.stdout}${output.stderr}`);
      }),
    /** Does something, and returns the first event after it that is of this type and passes `accept`. */
    async after(act, type, accept = () => true) {
      const before = events().length;
      await act();
      const isIt = (event) => event.type === type && accept(event);
      return watch.until(() => events().slice(before).find(isIt), `a ${type} event after ${act}`);
    },
    /** Waits until the log has stood still for longer than a watch lets triggers settle. */
    async quiet(ms = 500) {
      let [size, since] = [-1, 0];
      await watch.until(() => {
        if (size !== output.stdout.length) [size, since] = [output.stdout.length, Date.now()];
        return events().at(-1)?.type === 'run' && Date.now() - since > ms;
      }, 'the log to stand still');
      return watch;
    },
    ready: () => watch.until(() => events('run').length > 0, 'the first run').then(() => watch),
  };
  running.add(watch);
  return watch;
}

/** For `afterEach`. */
export async function endWatches() {
  for (const { child } of running) child.kill('SIGKILL');
  await Promise.all([...running].map(({ done }) => done));
  running.clear();
}
