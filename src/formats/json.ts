import type { Certificate } from '../../certificates/kim-fessler/closed-forms.js';

const isFlat = (value: unknown): boolean =>
  typeof value !== 'object' ||
  value === null ||
  Object.values(value).every((item) => typeof item !== 'object' || item === null);

/** JSON for people as well: a list of numbers or a small record stays on one line. */
export function writeJson(value: unknown, indent = ''): string {
  if (isFlat(value) && (indent !== '' || Array.isArray(value))) return JSON.stringify(value) ?? 'null';
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => writeJson(item, inner))
    : Object.entries(value as object)
        .filter(([, item]) => item !== undefined && typeof item !== 'function')
        .map(([key, item]) => `${JSON.stringify(key)}: ${writeJson(item, inner)}`);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${items.map((item) => inner + item).join(',\n')}\n${indent}${close}`;
}

export const certificateFile = ({ sequence, steps, lambda, tau, gamma }: Certificate): object => ({
  format: 'pepcert-certificate',
  version: 1,
  sequence,
  steps,
  lambda,
  tau,
  gamma,
});
