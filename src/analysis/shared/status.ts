import { OPTIMAL_GAP } from '../../engine/settings.js';

/** `optimal` means that an upper and a lower bound agree to 1e-6 relative or better. */
export type Accuracy = 'optimal' | 'inaccurate' | 'time-limit';

export type Absent<T> = { readonly [Field in keyof T]?: undefined };

export const accuracyOf = (gap: number, wasStopped = false): Accuracy =>
  Math.abs(gap) <= OPTIMAL_GAP ? 'optimal' : wasStopped ? 'time-limit' : 'inaccurate';
