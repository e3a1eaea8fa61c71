import type { Run } from '../../../shared/listening/run'
import { listenerName } from '../../../shared/listening/scoring/words'

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

export function describeDate({ date }: Pick<Run, 'date'>): string {
  return Number.isNaN(Date.parse(date)) ? date : DATE.format(new Date(date))
}

export function listenerOf({ listener }: Run): string {
  return listenerName(listener)
}

/** Keeps "p = 0.05" and "200 Hz" each on one line. */
export function unbroken(text: string): string {
  return text.replace(/\bp ([=<]) /g, 'p\u00a0$1\u00a0').replace(/(\d) (dB|Hz|cm|m|s)\b/g, '$1\u00a0$2')
}
