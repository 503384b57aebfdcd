// Uses the page from disk in headless Chromium, as a visitor would. `node scripts/check-page.js [FOLDER]` also saves screenshots.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { chromiumPath, pepcert, relativeError, scratchFolder } from './command.js';

const [pictures] = process.argv.slice(2);
if (pictures) mkdirSync(pictures, { recursive: true });
const file = join(scratchFolder(), 'page.html');
pepcert('page', '--out', file);

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const browser = await chromium.launch({ executablePath: chromiumPath(), args: QUIET });
// What a browser's own bars leave of a screen of 1366 × 768.
const context = await browser.newContext({ viewport: { width: 1366, height: 650 }, offline: true });
const page = await context.newPage();
const faults = [];
page.on('pageerror', (error) => faults.push(error.message));
page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
page.on('request', (request) => /^(file|blob|data):/.test(request.url()) || faults.push(`request to ${request.url()}`));

const shoot = (name) => pictures && page.screenshot({ path: join(pictures, `${name}.png`), fullPage: true });
const press = (name) => page.getByRole('button', { name, exact: true }).click();
const newest = page.locator('.card').first();

/** The text of the answer, once the status line says that it has come. */
async function answer(status) {
  await page.locator('#status', { hasText: status }).waitFor();
  return newest.innerText();
}

async function saved(label) {
  const [download] = await Promise.all([page.waitForEvent('download'), newest.getByText(`↓ ${label}`).click()]);
  return readFileSync(await download.path(), 'utf8');
}

async function drop(name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([own, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], own));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

async function type(text) {
  await page.locator('.cm-content').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

const typed = async () => (await page.locator('.cm-line').allTextContents()).join('\n');
const field = (name) => page.locator(`#parameters [name=${name}]`);

async function assertInView(...selectors) {
  for (const selector of selectors) {
    const isSeen = await page
      .locator(selector)
      .first()
      .evaluate((own) => {
        const { left, top, width, bottom } = own.getBoundingClientRect();
        return [top + 2, bottom - 2].every((y) => own.contains(document.elementFromPoint(left + width / 2, y)));
      });
    assert.ok(isSeen, `${selector} is out of view`);
  }
}

async function step(name, work) {
  const begun = performance.now();
  await work();
  console.log(`pass  ${name} (${((performance.now() - begun) / 1000).toFixed(1)} s)`);
}

const HOSTILE = '</script><img src=x onerror=alert(1)>';
let proof;

await step('the first example is bounded at once, and a field changes the question', async () => {
  await page.goto(pathToFileURL(file).href);
  await answer('Bound: optimal');
  await page.locator('#parameters [name=N]').fill('2');
  assert.equal(await page.locator('.card').count(), 0);
  await page.keyboard.press('Enter');
  assert.match(await answer('Bound: optimal'), /≤ 0\.1(0000001)?\n/);
  assert.ok((await page.locator('.is-keyword').count()) > 0);
  await shoot('bound');
});

await step('tuning finds the best step, and hands it on', async () => {
  await page.getByLabel('Parameters to tune').fill('h=0:2');
  await field('N').fill('1');
  await press('Tune');
  // Drori and Teboulle: one step of 3/2 gives 1/8.
  assert.match(await answer('Tuning: local optimum'), /h = 1\.5\n/);
  await shoot('tuning');
  await press('Use these values');
  assert.match(await answer('Bound: optimal'), /≤ 0\.125/);
  await field('h').fill('');
  await field('N').fill('2');
});

await step('a proof is typeset, and saved', async () => {
  await press('Prove');
  assert.match(await answer('Proof: proved'), /Theorem\./);
  assert.ok((await page.locator('.paper .katex').count()) > 5);
  assert.equal(await page.locator('.katex-error').count(), 0);
  proof = await saved('Proof (JSON)');
  assert.equal(JSON.parse(proof).upper.bound, '0.1');
  assert.match(await saved('Proof (LaTeX)'), /^\\documentclass/);
  await assertInView('#bound', '.card h2');
  await shoot('proof');
});

await step('the gallery, the plot against N and the worst case', async () => {
  await page.getByLabel('Gallery').selectOption('halpern');
  await answer('Bound: optimal');
  await press('Worst case');
  await answer('Worst case: optimal');
  await press('Plot against N');
  await answer('Bound against N: optimal');
  const rows = (await saved('Bounds (CSV)')).trim().split('\n').slice(1);
  assert.equal(rows.length, 10);
  for (const [, , N, upper] of rows.map((row) => row.split(',')))
    assert.ok(relativeError(+upper, 4 / (+N + 1) ** 2) < 1e-6);
  for (const image of await page.locator('.card img').all())
    assert.ok(await image.evaluate((own) => own.decode().then(() => own.naturalWidth)));
  await shoot('plots');
});

await step('a rate is proved for every N, and typeset', async () => {
  await press('Rate for every N');
  assert.match(await answer('Rate for every N: proved'), /≤ 4\/\(N \+ 1\)\^2/);
  assert.ok((await newest.locator('.paper .katex').count()) > 5);
  assert.equal(await page.locator('.katex-error').count(), 0);
  assert.equal(JSON.parse(await saved('Proof (JSON)')).version, 4);
  assert.match(await saved('Figure (SVG)'), /proved for every N ≥ 1/);
  await shoot('rate');
});

await step('long work shows progress, and stops', async () => {
  await page.getByLabel('Gallery').selectOption('fista');
  await page.locator('#parameters [name=N]').fill('90');
  await press('Bound');
  await page.locator('#progress', { hasText: 'iteration' }).waitFor();
  await shoot('progress');
  await press('Stop');
  await page.locator('#status', { hasText: 'Stopped' }).waitFor();
  assert.equal(await page.locator('.card').count(), 0);
});

await step('Stop keeps the best values that tuning has found', async () => {
  await page.getByLabel('Gallery').selectOption('heavy-ball');
  await field('N').fill('12');
  await page.getByLabel('Parameters to tune').fill('alpha, beta');
  await page.keyboard.press('Enter');
  await page.locator('.badge', { hasText: 'best so far' }).waitFor();
  await page.keyboard.press('Escape');
  assert.match(await answer('Stopped'), /≈.*alpha = .*Use these values/s);
});

await step('with a long file and the reference, the buttons and the answer are in view', async () => {
  await type(`${pepcert('examples', 'proximal-point').source}${'# more\n'.repeat(60)}`);
  await press('Reference');
  await press('Bound');
  await answer('Bound: optimal');
  await assertInView('#bound', '#tune', '#parameters input', '.headline', '#reference dt');
  await type('f = ');
  await page.keyboard.type('smo');
  await page.keyboard.press('ArrowDown');
  await shoot('reference');
  await page.keyboard.press('Enter');
  await page.keyboard.type('(1)\nend\n');
  assert.equal(await typed(), 'f = smooth_convex(1)\nend\n');
  await press('Reference');
});

await step('no example, file, reload or other tab loses a text', async () => {
  await type('# first');
  await page.getByLabel('Gallery').selectOption('halpern');
  await shoot('kept');
  await press('Bring it back');
  assert.equal(await typed(), '# first');
  await drop('other.pep', '# second');
  await answer('Bound: refused');
  const other = await context.newPage();
  await other.goto(page.url());
  await other.locator('.cm-content').fill('# third');
  await other.close();
  await type('# fourth');
  await page.reload();
  for (const name of ['first', 'third', 'fourth']) {
    const value = await page.locator('#drafts option', { hasText: name }).getAttribute('value');
    await page.getByLabel('Gallery').selectOption(value);
    assert.equal(await typed(), `# ${name}`);
  }
});

await step('a link carries the problem and its fields, and runs nothing until asked', async () => {
  await page.getByLabel('Gallery').selectOption('halpern');
  await field('N').fill('3');
  await press('Link');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await shoot('link');
  await type('# mine');
  await page.goto(link.slice(0, -6));
  await page.locator('.card', { hasText: 'cut short' }).waitFor();
  assert.equal(await typed(), '# mine');
  await page.goto('about:blank');
  await page.goto(link);
  await page.locator('#status', { hasText: 'has not been run' }).waitFor();
  assert.equal(await page.locator('#drafts option', { hasText: 'mine' }).count(), 1);
  await page.reload();
  assert.equal(await field('N').inputValue(), '3');
  assert.equal(await page.locator('#status').textContent(), '');
  await press('Bound');
  assert.match(await answer('Bound: optimal'), /≤ 0\.25/);
});

await step('an error is marked at its place, text stays text, and a reload keeps it', async () => {
  const text = `# ${HOSTILE}\nf = smoth_convex(1)\nmaximize 1\n`;
  await type(text);
  await page.locator('#fault', { hasText: 'Line 2, column 5' }).waitFor();
  assert.equal(await page.locator('.cm-lintRange-error').innerText(), 'smoth_convex');
  await page.reload();
  await press('Bound');
  assert.match(await answer('Bound: refused'), /smooth_convex/);
  assert.ok((await page.locator('.cm-content').innerText()).includes(HOSTILE));
  await shoot('error');
});

await step('the keyboard leaves the editor, and reaches a pasted table', async () => {
  await page.locator('.cm-content').focus();
  await page.keyboard.press('Tab');
  assert.equal(await page.locator('.cm-focused').count(), 0);
  await page.getByRole('tab', { name: 'Problem file' }).press('ArrowRight');
  await page.keyboard.press('Tab');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText('np.array([1.5])');
  await page.keyboard.press('Control+Enter');
  assert.match(await answer('Bound: optimal'), /≤ 0\.125/);
});

await step('a dropped table is read from its bytes', async () => {
  await drop(`${HOSTILE}.csv`, Buffer.from('\uFEFF1\r\n1\r\n1\r\n', 'utf16le'));
  await page.locator('.card', { hasText: '3 steps' }).waitFor();
  assert.match(await answer('Bound: optimal'), /LR²\/(14|13\.9999)/);
  await press('Worst case');
  await answer('Worst case: optimal');
  await shoot('table');
});

await step("somebody's proof is checked, and a forgery is rejected", async () => {
  await page.getByRole('tab', { name: 'Check a proof' }).click();
  await page.getByLabel('A proof as text').fill('pasted');
  await drop('proof.json', proof.replace('"source": "', `"source": "# ${HOSTILE}\\n`));
  assert.ok((await answer('Check: valid')).includes(HOSTILE));
  assert.match(await newest.locator('.headline').innerText(), /^Valid: .* ≤ 0\.1$/);
  await assertInView('.card .headline');
  await shoot('check');
  await drop('forged.json', proof.replace('"bound": "0.1"', '"bound": "0.09"'));
  assert.doesNotMatch(await answer('Check: rejected'), /Theorem/);
  await press('Close the file');
  assert.equal(await page.getByLabel('A proof as text').inputValue(), 'pasted');
});

await step("nothing is wider than a phone's screen", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('tab', { name: 'Problem file' }).click();
  await page.getByLabel('Gallery').selectOption('proximal-point');
  await answer('Bound: optimal');
  await press('Plot against N');
  await answer('Bound against N: optimal');
  await press('Prove');
  await answer('Proof: proved');
  await shoot('phone');
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

assert.equal(await page.locator('img[src=x]').count(), 0);
assert.deepEqual(faults, []);
await browser.close();
console.log(`The page works in Chromium ${browser.version()}.`);
