/** The number of binary digits in a non-negative value: 0 for 0, 3 for 4. */
export function bitLength(value: bigint | number): number {
  return value > 0 ? value.toString(2).length : 0;
}

/** A value whose low `width` bits are ones. */
export function mask(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}
