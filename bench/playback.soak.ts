import type { Row } from './support/rows'
import { startPlaying, writeTones } from './support/session'
import { soak, SPARE_SECONDS, TONES_HZ } from './support/soak'

export default async function (secondsText: string): Promise<Row[]> {
  const seconds = Number(secondsText)
  return soak(await startPlaying(writeTones(TONES_HZ, seconds + SPARE_SECONDS)), seconds)
}
