// Times qq2 beside virsh and raw libvirt calls on one private daemon. scripts/setup.js runs first.
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { openRig } from './bench/rig.js';
import { benchmarks } from './bench/benchmarks.js';
import { SetupError } from './setup/run.js';

const names = Object.keys(benchmarks);
const usage = `usage: npm run bench -- [--rounds N] [--scale FRACTION] [${names.join('|')}]...`;

function readArguments() {
  const options = { rounds: { type: 'string', default: '3' }, scale: { type: 'string', default: '1' } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [rounds, scale] = [Number(values.rounds), Number(values.scale)];
    const unknown = positionals.find((name) => !names.includes(name));
    if (unknown) throw new Error(`there is no benchmark "${unknown}"`);
    if (!(Number.isInteger(rounds) && rounds > 0 && scale > 0))
      throw new Error('--rounds takes a whole number, and --scale any number, above 0');
    return { rounds, scale, chosen: positionals.length > 0 ? positionals : names };
  } catch (error) {
    throw new SetupError(`${error.message}\n${usage}`, 12);
  }
}

function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function cellsOf({ work, qq2, against = '', value, unit = '×', atLeast, atMost }) {
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  const target = atLeast === undefined ? atMost && `≤ ${atMost} ${unit}` : `≥ ${atLeast} ${unit}`;
  const measured = `${value.toFixed(unit === 'MB' ? 0 : 2)} ${unit}`;
  return [
    work,
    `${qq2.toFixed(2)} s`,
    against,
    measured,
    target ?? '',
    target ? (met ? 'met' : 'missed') : '',
  ];
}

function printTable(rows) {
  const table = [['work', 'qq2', 'against', 'measured', 'must reach', 'result'], ...rows.map(cellsOf)];
  const widths = table[0].map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
  const rule = widths.map((width) => '-'.repeat(width));
  for (const cells of table.toSpliced(1, 0, rule))
    console.log(`| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
}

async function bench() {
  const { rounds, scale, chosen } = readArguments();
  const load = loadavg()[0].toFixed(1);
  const rig = await openRig(scale);
  const rows = [];
  for (const name of chosen) {
    const samples = [];
    for (let round = 1; round <= rounds; round++) {
      samples.push(await benchmarks[name].measure(rig));
      await rig.clear();
      const figures = Object.entries(samples.at(-1)).map(([key, value]) => `${key} ${value.toFixed(2)}`);
      console.error(`${name}, round ${round} of ${rounds}: ${figures.join(', ')}`);
    }
    const medians = Object.keys(samples[0]).map((key) => [key, median(samples.map((one) => one[key]))]);
    rows.push(...benchmarks[name].rows(Object.fromEntries(medians), rig.scaled));
  }
  console.log(`\n${cpus().length} × ${cpus()[0].model}, load ${load} at the start, Node ${process.version},`);
  console.log(
    `libvirt ${rig.virsh('--version')}. Medians of ${rounds}; whole processes, but for the raw calls.`,
  );
  if (scale !== 1) console.log(`Scaled by ${scale}; the targets are meant for the full size.`);
  console.log();
  printTable(rows);
}

try {
  await bench();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(`bench: ${error.message}`);
  process.exitCode = error.exitCode;
}
