import { createReadStream, writeFileSync } from 'node:fs'
import { startTempFile } from '../disk/atomic-write'
import { asFileRefusal } from '../disk/file-errors'

/** Copies a file and runs `work`. The copy takes its place only if both succeed. `check` may throw, to cancel. */
export async function copyBeside<Result>(
  from: string,
  to: string,
  check: () => void,
  work: () => Promise<Result>,
): Promise<Result> {
  const copy = startTempFile(to)
  try {
    // Through the descriptor, since Windows may refuse to copy onto a file that is open.
    for await (const chunk of createReadStream(from, { highWaterMark: 2 ** 20 })) {
      check()
      writeFileSync(copy.descriptor, chunk as Buffer)
    }
    const result = await work()
    copy.commit()
    return result
  } catch (error) {
    throw asFileRefusal(error, to, 'write')
  } finally {
    copy.discard()
  }
}
