import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { until } from './lab.js';

const quote = (word) => `'${String(word).replaceAll("'", "'\\''")}'`;

/** Runs a command on a terminal of its own. `done` resolves to `{ code, screen }`. */
export function onTerminal(words, options) {
  const child = spawn('script', ['-qec', `exec ${words.map(quote).join(' ')}`, '/dev/null'], options);
  let screen = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (screen += text));
  // Keys may be typed just as the command ends.
  child.stdin.on('error', () => {});
  let read = 0;
  return {
    /** Waits for `prompt` to appear after the last one that was answered, and types `keys`. */
    async answer(prompt, keys) {
      await until(() => screen.includes(prompt, read), prompt, 30_000).catch((error) => {
        child.kill();
        throw new Error(`${error.message}. The screen has:\n${screen}`);
      });
      read = screen.length;
      child.stdin.write(keys);
    },
    done: once(child, 'close').then(([code]) => ({ code, screen })),
  };
}
