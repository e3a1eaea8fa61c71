import { formatMinutes } from '../trial/minutes'

/** A guess at an unhurried listener. */
const SECONDS_PER_TRIAL = 3.5

export function timeFor(trials: number): string {
  return formatMinutes(trials * SECONDS_PER_TRIAL)
}
