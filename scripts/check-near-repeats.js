// Seeded schedules with a step near 1e-11 and then a long one, where doubles lose most. Each bound is set against its proof.
// Usage: node scripts/check-near-repeats.js [COUNT] [SEED]
import { bound, prove } from 'pepcert';

const [count = 1000, seed = 1] = process.argv.slice(2).map(Number);

let state = 20260101 + seed;
function between(least, most) {
  state = (state * 48271) % 2147483647;
  return least + ((most - least) * state) / 2147483647;
}
const pick = (list) => list[Math.floor(between(0, list.length))];
const stepsBetween = (length, least, most) => Array.from({ length }, () => between(least, most));

const faults = { 'not optimal': 0, 'not checked': 0, 'outside the proof': 0 };
for (let k = 0; k < count; k++) {
  const [before, after] = [pick([0, 1, 2, 3, 4, 6, 10]), pick([0, 0, 1, 2])].map((length) =>
    stepsBetween(length, 0.5, 1.8),
  );
  const schedule = [...before, 10 ** between(-13, -9), between(1.9, 4), ...after].map((step) => step.toPrecision(4));
  const [mu, initial] = [pick([0, 0, 0.001, 0.01, 0.1, 0.5]), pick(['distance', 'distance', 'value'])];
  // With μ = 0, the initial value does not limit the distance.
  const measure = pick(['value', 'gradient', ...(mu === 0 && initial === 'value' ? [] : ['distance'])]);
  const options = { mu, measure, initial, tight: true };

  const { tight } = bound({ schedule }, options);
  const proved = prove({ schedule }, options);
  const found = {
    'not optimal': tight.status !== 'optimal',
    'not checked': tight.evidence !== 'checked',
    'outside the proof': !(tight.upper >= proved.lower && tight.lower <= proved.upper),
  };
  for (const fault of Object.keys(found).filter((name) => found[name])) {
    faults[fault]++;
    console.log(`${fault}: --schedule ${schedule} --mu ${mu} --measure ${measure} --initial ${initial}`);
  }
}
console.log(`Of ${count} schedules:`, faults);
process.exitCode = Object.values(faults).some((number) => number > 0) ? 1 : 0;
