/** Without the noise of binary fractions. */
export function tidy(value: number): number {
    return Number(value.toPrecision(12));
}

/** As a person would type it: with an exponent where that saves a run of zeros. */
export function spell(value: number): string {
    const plain = String(value);
    return /^-?(0\.000|\d+0{5}$)|e/.test(plain) ? value.toExponential().replace("+", "") : plain;
}
