/** A fit's findings in plain words. */
import { listOf } from '../../words'
import type { Findings, Habit } from './data'

const FAVOURED_PLACES: Partial<Record<Habit, string>> = {
  horizon: 'near ear height',
  ahead: 'in front',
  behind: 'behind',
  above: 'high up',
  below: 'low down',
}

/** The habits found, or that there were none. */
export function habitSentences({ habits, frontAsBackPercent, backAsFrontPercent }: Findings): string[] {
  if (habits.length === 0)
    return ['The model found no clear habit in your answers, such as mirroring front and back.']
  // The estimates are good to no more than this.
  const about = (percent: number): string => `about ${5 * Math.round(percent / 5)}%`
  const mirrored = [
    habits.includes('front-as-back') && `${about(frontAsBackPercent)} of frontal sounds behind you`,
    habits.includes('back-as-front') && `${about(backAsFrontPercent)} of rear sounds in front`,
  ].filter((words) => words !== false)
  const places = habits.flatMap((habit) => FAVOURED_PLACES[habit] ?? [])
  return [
    mirrored.length > 0 && `The model estimates that you place ${listOf(mirrored, 'and')}.`,
    places.length > 0 &&
      `${mirrored.length > 0 ? 'It also' : 'The model'} estimates that you tend to answer ${listOf(places, 'and')}, whatever is played.`,
    'The fit allows for such habits, and they do not enter the sound.',
  ].filter((sentence) => sentence !== false)
}

/** How far the answers narrowed the estimate of the listener's cues, as one standard deviation of a band's level. */
export function certaintySentence({ uncertaintyDb }: Findings): string {
  const [before, after] = [uncertaintyDb.before.toFixed(1), uncertaintyDb.after.toFixed(1)]
  return Number(after) < Number(before)
    ? `By the model's own estimate, your cues are known to about ±${after} dB in each band, against ±${before} dB with no answers.`
    : `By the model's own estimate, your cues are known to about ±${after} dB in each band, which is no better than with no answers.`
}
