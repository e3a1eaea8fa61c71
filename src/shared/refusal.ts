/**
 * Input that Auricle will not work on. The message is one plain sentence for the user: it names the
 * file or value, the cause and, where there is one, the remedy. Any other error is a bug.
 */
export class Refusal extends Error {
  override name = 'Refusal'
}

/** A refusal of the call itself (an unknown stage, a value out of range) rather than of a file's content. */
export class WrongCall extends Refusal {
  override name = 'WrongCall'
}

/** How V8, Node, the system and HDF5's runtime each say it. */
const NO_MEMORY =
  /allocation failed|(could not|cannot|failed to|unable to) allocate|out of memory|Memory\.grow|\bENOMEM\b|\bOOM\b/i

/** A reader takes any failure for damage, so a refusal's cause counts too, if it is V8's and not a parser's. */
function lacksMemory(error: unknown): boolean {
  if (!(error instanceof Refusal)) return NO_MEMORY.test(messageOf(error))
  const { cause, message } = error
  return cause instanceof RangeError && NO_MEMORY.test(cause.message) && !message.includes('MiB of memory')
}

/** Running out of memory is no bug, so it becomes a refusal. Any other error comes back as it is. */
export function asMemoryRefusal(error: unknown): unknown {
  if (!lacksMemory(error)) return error
  return new Refusal(
    'There is not enough free memory; close other programs, or use a smaller set or a lower rate.',
    { cause: error },
  )
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
