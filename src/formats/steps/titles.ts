// A line above the steps may be skipped only if every number and operator in it is explained.
import { quote } from '../../errors.js';
import { IS_TRANSFORMED, namesSteps } from './labels.js';
import { Misfit, type NamedValue } from './reading.js';

const NUMBER = String.raw`[-+−]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[-+]?\d+)?(?:/\d+)?`;
const SETTING = new RegExp(
  String.raw`(?<![\p{L}\d])\\?(\p{L}[\p{L}\d_/]*) *(?:=|:) *(${NUMBER}|true|false)(?![\p{L}\d]|\.\d)`,
  'giu',
);
/** Dates, times, versions, numbered parts of a paper, and the unit that steps are in anyway. */
const REFERENCES =
  /\b\d{1,4}([-/.])\d{1,2}\1\d{1,4}(?:[T ]\d\d?:\d\d(?::[\d.]+)?Z?)?|\b\d\d?:\d\d(?::\d\d)?|\b(?:v|version |table |section |theorem |lemma |fig(?:ure|\.) |arxiv: ?)\d+(?:\.\d+)*|\b1\/L\b/gi;
const DECIMAL = /\d\.\d|(?<![\p{L}\d.])\.\d|(?<![\d,{[(])\d+,\d+(?![\d,]*[}\])])|\d[eE][-+]?\d/u;
const ARITHMETIC = /\d *[*×·/^]|[*×·/^] *\d|\\[dt]?frac|sqrt|√|(?<![-*=/+] ?)[-−+*×·/^] *$/;
const RESCALING =
  /\b(?:scaled?|times|divided?|multipl|factor|denominator|units? of|percent)\w*\b.*\d|\d.*\b(?:times|ths)\b/i;

/** The settings in a title. It fails if the line could hold a step, or could change the steps. */
export function titleSettings(text: string, line: number | undefined): NamedValue[] {
  const settings: NamedValue[] = [];
  const rest = text
    .slice(0, 2000)
    .replace(REFERENCES, ' ')
    .replace(SETTING, (whole, name: string, value: string) => {
      if (namesSteps(name) && !/^steps$/i.test(name)) return whole;
      settings.push({ name, value });
      return ' ';
    })
    .replace(/^([-*=#~ ]{2,})(.*?)[-*=#~ ]{2,}$/, '$2');
  const [first = ''] = rest.trim().split(/[\s=:]+/);
  const wholeNumbers = rest.match(/(?<![\p{L}\d_{,])\d+(?![\p{L}\d])/gu)?.length ?? 0;
  const wordCount = rest.match(/\p{L}+/gu)?.length ?? 0;
  const couldBeSteps =
    wholeNumbers > wordCount ||
    (wholeNumbers > 0 && wordCount === 1 && namesSteps(first) && !/^(?:schedule|table)$/i.test(first));
  if (
    couldBeSteps ||
    IS_TRANSFORMED.test(text) ||
    DECIMAL.test(rest) ||
    ARITHMETIC.test(rest) ||
    RESCALING.test(rest)
  ) {
    throw new Misfit(
      `line ${line ?? 1} is neither steps nor a plain title, since it holds a number or an operator: ${quote(text.trim())}; ` +
        'put it into the steps, or put # before it',
      0.75,
    );
  }
  return settings;
}
