/** A value's built-in type, which `instanceof` gets wrong for values from another realm. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A short account of what was found, for an error message. It runs none of the value's own code. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case "string":
      return `the string ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)}`;
    case "bigint":
      return `the BigInt ${value}n`;
    case "object":
    case "function":
    case "symbol":
      return value === null ? "null" : `a value of type ${typeName(value)}`;
    default:
      return String(value);
  }
}

/** The error for something past one of the stated limits. */
export function tooMany(what: string, found: number, limit: number): RangeError {
  return new RangeError(`too many ${what}: found ${found}; the limit is ${limit}`);
}
