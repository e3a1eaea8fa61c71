/** Beyond this size, making buffers costs little beside the work on them, and keeping them costs much. */
const LARGEST_KEPT = 2 ** 16

/**
 * Buffers or tables that are made once for each transform size, since allocating a spectrum takes about as long
 * as transforming it. What a buffer holds lasts only until its owner's next call.
 */
export function keptBySize<T>(make: (size: number) => T): (size: number) => T {
  const kept = new Map<number, T>()
  return (size) => {
    const known = kept.get(size)
    if (known) return known
    const made = make(size)
    if (size <= LARGEST_KEPT) kept.set(size, made)
    return made
  }
}
