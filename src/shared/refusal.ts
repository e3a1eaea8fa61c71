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

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
