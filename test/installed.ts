import { test } from 'vitest';
import { isInstalled } from '../scripts/command.js';

/** A test that needs another program. Without it the test is skipped with a warning, or fails if CI is set. */
export function testWith(program, name, body) {
  test(name, ({ skip }) => {
    if (isInstalled(program)) return body();
    const reason = `${program} is not installed, so this is not checked: ${name}`;
    if (process.env.CI) throw new Error(reason);
    console.warn(reason);
    skip(reason);
  });
}
