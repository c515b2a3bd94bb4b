/** What `readGmsh` refuses to go beyond. */
export const gmshLimits = {
  /** The size of a file. */
  bytes: 500_000_000,
  /** Any count in a header, and the totals of nodes and of elements. */
  count: 8_000_000,
  /** The number of elements in each physical group, summed over the groups. */
  memberships: 32_000_000,
  /** The bytes in a line that holds a physical name. */
  nameLine: 4096,
} as const;
