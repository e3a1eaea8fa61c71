import { createContext, Script } from 'node:vm'
import { Refusal } from '../../../shared/refusal'

let context: { call?: () => unknown } | undefined
const script = new Script('call()')

/**
 * Runs one call into HDF5. On a damaged file the library may throw, abort with a message of its own, or loop for
 * ever (in a global heap, which has no checksum). A script's timeout is the one way to stop that on this thread.
 */
export function guardedCall<T>(path: string, patienceMs: number, call: () => T): T {
  const { stderr } = process
  const write = stderr.write.bind(stderr)
  context ??= createContext({})
  context.call = call
  stderr.write = (): boolean => true
  try {
    return script.runInContext(context, { timeout: Math.ceil(patienceMs), displayErrors: false }) as T
  } catch (error) {
    const timedOut = (error as { code?: unknown } | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
    const cause = timedOut
      ? 'is damaged, or its disk does not answer: reading it made no progress'
      : 'is damaged: its HDF5 content cannot be read'
    throw new Refusal(`${path} ${cause}.`, { cause: error })
  } finally {
    stderr.write = write
    delete context.call
  }
}
