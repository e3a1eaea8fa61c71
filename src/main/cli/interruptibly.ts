import type { ReportProgress } from '../../shared/progress'
import { Refusal } from '../../shared/refusal'

/** On Windows, Ctrl+Break gives the last, and closing the console gives SIGHUP. */
export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const

const DOING = { render: 'Rendering', export: 'Exporting', measurement: 'Measuring' }

export class Interrupted extends Refusal {}

/** Shows progress on a terminal, and turns a signal into an exception so that the unfinished file is removed. */
export async function interruptibly<T>(
  work: (report: ReportProgress) => Promise<T>,
  what: keyof typeof DOING = 'render',
): Promise<T> {
  let interrupted = false
  let shown = ''
  const interrupt = (): void => void (interrupted = true)
  const show = (text: string): void => {
    if (process.stderr.isTTY && text !== shown) process.stderr.write(`\r${text.padEnd(shown.length)}\r`)
    shown = text
  }
  for (const signal of SIGNALS) process.on(signal, interrupt)
  try {
    return await work((fraction) => {
      if (interrupted) throw new Interrupted(`The ${what} was interrupted, so nothing was written.`)
      show(`${DOING[what]} ${Math.floor(100 * fraction)}%`)
    })
  } finally {
    show('')
    for (const signal of SIGNALS) process.off(signal, interrupt)
  }
}
