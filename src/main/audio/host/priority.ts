import { execFile } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { constants, setPriority } from 'node:os'
import { promisify } from 'node:util'

/** On Windows the highest is the real-time class, where every thread of the process would outrank the system's own. */
const PRIORITY = constants.priority[process.platform === 'win32' ? 'PRIORITY_HIGH' : 'PRIORITY_HIGHEST']

/** One shell runs every `chrt`, since each program that this process starts costs it some 25 ms. */
const CHRT_SCRIPT = 'chrt --all-tasks --rr --pid 4 "$0" && for id; do chrt --other --pid 0 "$id"; done'

/** On Linux each thread has its own priority. */
function threadIds(): number[] {
  return process.platform === 'linux' ? readdirSync('/proc/self/task').map(Number) : [process.pid]
}

/** The relay and V8's compilers work in long stretches. In real time they would make the DSP thread wait. */
function worksInStretches(id: number): boolean {
  return id === process.pid || readFileSync(`/proc/self/task/${id}/comm`, 'utf8').startsWith('V8Worker')
}

/**
 * Puts the audio host ahead of other work, as far as this user may. Node cannot ask for real-time scheduling, so
 * on Linux `chrt` does. It is granted where the user has an `rtprio` limit, as for JACK.
 */
export async function raisePriority(): Promise<void> {
  try {
    for (const id of threadIds()) setPriority(id, PRIORITY)
  } catch {
    // The rest play at an ordinary priority.
  }
  if (process.platform !== 'linux') return
  try {
    const ids = [process.pid, ...threadIds().filter(worksInStretches)].map(String)
    await promisify(execFile)('sh', ['-c', CHRT_SCRIPT, ...ids])
  } catch {
    // The same.
  }
}
