// Decimals as decimal.js objects, whatever the program has told decimal.js.
import { Decimal } from 'decimal.js';

const SETTINGS = ['precision', 'rounding', 'toExpNeg', 'toExpPos', 'minE', 'maxE', 'modulo'] as const;

const DefaultDecimal = Decimal.clone({ defaults: true });

/**
 * `Decimal.set` changes how every value of that class is made, printed and calculated with, so after it results take
 * a class of their own. Until then they take the shared one, since a deep comparison of two values compares their classes.
 */
export function decimalClass(): typeof Decimal {
  return SETTINGS.every((name) => Decimal[name] === DefaultDecimal[name]) ? Decimal : DefaultDecimal;
}
