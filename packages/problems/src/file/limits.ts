/** What a problem file may not go beyond. */
export const documentLimits = {
  bytes: 4 * 2 ** 20,
  /** Lists and mappings inside one another. */
  nesting: 64,
  /** Words, numbers, punctuation and spaces in YAML, whose parser needs a kilobyte for some. JSON has no such limit. */
  tokens: 200_000,
  /** Values, once aliases are written out. Text counts for one more in every 8 characters. */
  values: 500_000,
} as const;
