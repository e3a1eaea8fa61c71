import type { Run } from '../../../shared/listening/run'
import { listenerName } from '../../../shared/listening/scoring/words'

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

export function describeDate({ date }: Pick<Run, 'date'>): string {
  return Number.isNaN(Date.parse(date)) ? date : DATE.format(new Date(date))
}

export function listenerOf({ listener }: Run): string {
  return listenerName(listener)
}
