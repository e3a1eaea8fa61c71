const pending: (() => unknown)[] = []

/** Runs `action` once the test file has ended, whether it passed or not. The last one added runs first. */
export function afterFile(action: () => unknown): void {
  pending.push(action)
}

export async function cleanUp(): Promise<void> {
  const errors: unknown[] = []
  for (const action of pending.splice(0).reverse()) {
    try {
      await action()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length > 0) throw new AggregateError(errors, 'Cleaning up after the test file failed.')
}
