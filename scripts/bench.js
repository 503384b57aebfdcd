// Times whole processes of pepcert and of the native solvers on the same problems. See docs/performance.md.
import { readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { silverBound, TABLE_1 } from '../test/closed-forms.js';
import { benchClaims } from './claims.js';
import { PEPCERT, pepcert, printHeader, printRow, ROOT, relativeError, scratchFolder } from './command.js';
import { benchDesign } from './design/bench.js';
import { readGallery } from './gallery.js';
import { isPresent, measure, PEERS, runPeer } from './peers.js';
import { benchRates } from './rates/bench.js';

const { values: flags } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    cap: { type: 'string' },
    sdplib: { type: 'string' },
    only: { type: 'string' },
    peer: { type: 'string' },
    baseline: { type: 'string' },
    table: { type: 'string', multiple: true },
  },
});
const cap = Number(flags.cap ?? (flags.quick ? 5 : 100));
if (!(cap > 0)) throw new Error('--cap takes a number of seconds');
const folder = scratchFolder();
// With this set, Node reads a bundle of TLS certificates before it runs anything.
delete process.env.NODE_EXTRA_CA_CERTS;

const gallery = readGallery();
const tight = (label, ...args) => ({ label, args: ['bound', ...args, '--tight'] });
const named = (label, method, N, exact) => ({
  ...tight(`${label}, N = ${N}`, '--method', method, '-N', String(N)),
  exact: exact?.(N),
});
const fgm = (N) => named('tight, FGM', 'fgm', N, TABLE_1['fgm secondary']);
const relaxed = (N) => ({
  label: `(D), FGM, N = ${N}`,
  args: ['bound', '--method', 'fgm', '-N', String(N), '--relaxed'],
  exact: TABLE_1['fgm secondary'](N),
  peer: 'DSDP',
});
const silver = (N) => named('silver', 'silver', N, silverBound);
const heavyBall = (N) => named('heavy ball', 'heavy-ball', N);

function problem(name, N, exact) {
  writeFileSync(join(folder, `${name}.pep`), gallery.find((file) => file.name === name).source);
  return { label: `\`${name}\`, N = ${N}`, args: ['bound', join(folder, `${name}.pep`), '-N', String(N)], exact };
}
const halpern = (N) => problem('halpern', N, 4 / (N + 1) ** 2);

/** A pattern from Grimmer, "Provably faster gradient descent via long steps": each level's middle step joins two below. */
function grimmer(...middles) {
  const steps = [1.4];
  for (const middle of middles) steps.push(middle, ...steps);
  return tight(`Grimmer's ${steps.length} steps`, '--schedule', steps.join());
}

const AGAINST_PEERS = flags.quick
  ? [fgm(20), relaxed(100), problem('fista', 10), halpern(20)]
  : [fgm(60), grimmer(2, 3.9, 7.2, 14.2, 164), relaxed(400), problem('fista', 30), problem('pogm', 28), halpern(70)];
const LARGE = flags.quick
  ? [fgm(80), silver(63), heavyBall(50)]
  : [
      fgm(200),
      relaxed(1000),
      silver(255),
      heavyBall(200),
      tight('ITEM, μ = 0.5, distance, N = 50', ...'--method item --mu 0.5 --measure distance -N 50'.split(' ')),
      problem('fista', 100),
      halpern(100),
      problem('proximal-point', 100, 1 / 400),
      problem('optista', 50),
    ];
LARGE.push(...(flags.table ?? []).map((file) => tight(basename(file), resolve(file))));
const AS_TABLE_AND_FILE = [
  [named('gradient descent', 'gm', 60), problem('gradient-descent', 60)],
  [fgm(40), problem('fast-gradient', 40)],
];
const SURVEY = flags.quick ? { N: 6, seconds: 2 } : { N: 30, seconds: 10 };

const REPEATS = 3;
const MOST_REPEATED_SECONDS = flags.quick ? 0.5 : 5;

/** Gives each short run the median time of its repeats. They take turns, so a slow spell of the machine hits all alike. */
function typical(...runs) {
  const repeated = runs.filter((run) => run && !run.wasCapped && run.seconds < MOST_REPEATED_SECONDS);
  const rounds = Array.from({ length: REPEATS }, () => repeated.map((run) => run.again()));
  for (const [k, run] of repeated.entries())
    run.seconds = rounds.map((times) => times[k]).sort((a, b) => a - b)[REPEATS >> 1];
  return runs;
}

const command = (...args) => measure([...PEPCERT, ...args], folder);

function ours({ label, args }) {
  const run = command(...args, '--json');
  const result = JSON.parse(run.stdout);
  const { status, value, upper } = result.relaxed ?? result.tight;
  if (status !== 'optimal') throw new Error(`${label} is ${status}`);
  return { ...run, value: value ?? upper };
}

function shown({ seconds, megabytes, wasCapped, value }, exact) {
  if (wasCapped) return `> ${seconds.toFixed(0)} s`;
  const error = exact && (Number.isNaN(value) ? 'failed' : relativeError(value, exact).toExponential(0));
  return [`${seconds.toFixed(seconds < 10 ? 2 : 0)} s`, megabytes && `${megabytes.toFixed(0)} MB`, error]
    .filter(Boolean)
    .join(', ');
}

const ratio = (other, own) => `${other.wasCapped ? '> ' : ''}${(other.seconds / own.seconds).toPrecision(3)}×`;

/** Our run of a row, that of the baseline if there is one, and the `other`. */
function runsOf(row, other) {
  const earlier = flags.baseline && [process.execPath, resolve(flags.baseline), ...row.args, '--json'];
  return typical(ours(row), earlier && measure(earlier, folder, cap), other);
}

const BASELINE_HEADS = flags.baseline ? ['baseline', 'ratio'] : [];
const baselineCells = (baseline, own) => (baseline ? [shown(baseline), ratio(baseline, own)] : []);

function againstPeers(peers) {
  printHeader('problem', 'pepcert', 'peer', 'its run', 'ratio', ...BASELINE_HEADS);
  for (const row of AGAINST_PEERS) {
    const name = flags.peer ?? row.peer ?? 'CSDP';
    const peer = peers.find((known) => known.name === name);
    if (peer) pepcert(...row.args, '--export-sdpa', join(folder, 'problem.dat-s'));
    const [own, baseline, other] = runsOf(row, peer && runPeer(peer, 'problem.dat-s', folder, cap));
    const cells = other ? [shown(other, row.exact ?? own.value), ratio(other, own)] : ['missing', ''];
    printRow(row.label, shown(own, row.exact), name, ...cells, ...baselineCells(baseline, own));
  }
}

function large() {
  printHeader('problem', 'pepcert', ...BASELINE_HEADS);
  for (const row of LARGE) {
    const [own, baseline] = runsOf(row);
    printRow(row.label, shown(own, row.exact), ...baselineCells(baseline, own));
  }
}

function tablesAndFiles() {
  printHeader('method', 'as a table', 'as a file', 'ratio', ...BASELINE_HEADS);
  for (const [table, file] of AS_TABLE_AND_FILE) {
    const [own, baseline, asTable] = runsOf(file, ours(table));
    printRow(file.label, shown(asTable), shown(own), ratio(own, asTable), ...baselineCells(baseline, own));
  }
}

/** Every file of the gallery at one large N. Only those that fall short get a row. */
function survey() {
  const { N, seconds } = SURVEY;
  printHeader(`file, at N = ${N}`, 'status', 'lower', 'upper');
  const counts = { accepted: 0, optimal: 0, checked: 0 };
  for (const { name } of gallery.filter(({ source }) => /^param N\b/m.test(source))) {
    const { stdout } = command(...problem(name, N).args, '--time-limit', String(seconds), '--json');
    const { status, evidence, lower, upper } = JSON.parse(stdout || '{}').tight ?? { status: 'refused' };
    counts.accepted += status !== 'refused';
    counts.optimal += status === 'optimal';
    if (status === 'optimal' && evidence === 'checked') counts.checked++;
    else printRow(`\`${name}\``, status, ...[lower, upper].map((side) => side?.toPrecision(6) ?? 'none'));
  }
  const { accepted, optimal, checked } = counts;
  console.log(
    `\nOf ${accepted} files, ${optimal} are optimal within ${seconds} s, and ${checked} of those are checked.`,
  );
}

function alone() {
  printHeader('task', 'pepcert');
  const report = (label, run) => printRow(label, shown(typical(run)[0]));
  report("Node's own start", measure([process.execPath, '-e', '0'], folder));
  const commands = [
    '--help',
    'compare',
    'sweep heavy-ball -N 10 --vary step=0.1:0.1:1.5 --vary momentum=0:0.05:0.7',
    'bound --method ogm-prime -N 80 --tight --proof proof.json',
    'verify proof.json',
  ];
  if (!flags.quick) commands.push('optimize -N 10 --family schedule', 'optimize -N 30 --family schedule');
  for (const line of commands) report(`\`${line}\``, command(...line.split(' ')));
  const loop = measure([process.execPath, '--expose-gc', join(ROOT, 'scripts/inner-loop.js')], folder);
  for (const line of loop.stdout.trim().split('\n')) printRow(...line.split('\t'));
}

function sdplib(source, csdp) {
  printHeader('SDPLIB problem', 'pepcert', 'CSDP', 'ratio');
  for (const name of readdirSync(source).filter((file) => file.endsWith('.dat-s'))) {
    const file = resolve(source, name);
    const [own, peer] = typical(command('solve', file), csdp && runPeer(csdp, file, folder, cap));
    printRow(name.replace('.dat-s', ''), shown(own), peer ? shown(peer) : '', peer ? ratio(peer, own) : '');
  }
}

const peers = PEERS.filter(isPresent);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
console.log('Each cell: time, peak memory, and relative error against a closed form, or else against pepcert.');
for (const { name, debian } of PEERS.filter((peer) => !peers.includes(peer)))
  console.log(`${name} is missing (Debian package ${debian}).`);
const isWanted = (part) => (flags.only ?? part) === part;
if (isWanted('peers')) againstPeers(peers);
if (isWanted('large')) large();
if (isWanted('files')) tablesAndFiles();
if (isWanted('survey')) survey();
if (isWanted('alone')) alone();
if (isWanted('rate')) benchRates(folder, (...args) => typical(command(...args))[0], shown);
if (isWanted('prove')) benchClaims((...args) => typical(command(...args))[0], shown);
if (isWanted('design')) benchDesign(folder, (...args) => typical(command(...args))[0], shown, flags.quick);
if (isWanted('sdplib')) {
  if (flags.sdplib)
    sdplib(
      flags.sdplib,
      peers.find(({ name }) => name === 'CSDP'),
    );
  else console.log('\nSDPLIB is left out. Give its folder with --sdplib.');
}
