/** The version in package.json, which a Lambda bundle cannot read. A test keeps the two equal. */
export const VERSION = "1.0.0";
