// What npm runs to make a checkout installable. It uses only Node's own modules until the packages are there.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, main, run } from './setup/run.js';

/**
 * For `npm install -g git+…`, npm clones the repository and runs `npm install` in the clone, but passes -g on
 * to that. So the clone gets no packages, and is itself linked into the place where qq2 is about to be
 * unpacked; npm would unpack through the link and then delete the clone.
 */
function undoGlobalLink() {
  const { _PACOTE_NO_PREPARE_: cloned, npm_config_global_prefix: prefix } = process.env;
  const place = cloned && prefix && join(prefix, 'lib/node_modules/qq2');
  if (!place || !existsSync(place) || realpathSync(place) !== realpathSync(checkout)) return;
  unlinkSync(place);
  mkdirSync(place);
}

main(() => {
  const shown = { cwd: checkout, stdio: ['ignore', 2, 2] };
  if (!existsSync(join(checkout, 'node_modules/esbuild'))) {
    const here = ['--global=false', '--location=project', `--prefix=${checkout}`];
    run('npm', ['ci', ...here, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], shown);
  }
  undoGlobalLink();
  run(process.execPath, ['scripts/build.js'], shown);
});
