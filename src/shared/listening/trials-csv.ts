import { type CsvCell, formatCsv } from '../csv'
import { type Direction, signedAzimuthDeg } from '../hrtf/direction'
import { playedChecksum, underOneName } from './pooling'
import { levelsOf } from './protocol'
import { type Answer, describePlayed, type PlayedWords, type Run } from './run'

interface Row extends Answer {
  readonly run: Run
  readonly index: number
  readonly played: PlayedWords & { readonly checksum: string }
}

/** Targets and answers share one range, so that a spreadsheet can compare them. */
function azimuthCell({ azimuthDeg }: Direction): number {
  return Math.abs(azimuthDeg) <= 180 ? azimuthDeg : signedAzimuthDeg(azimuthDeg)
}

const COLUMNS: Record<string, (row: Row) => CsvCell> = {
  listener: ({ run }) => run.listener,
  test: ({ run }) => run.protocol.title,
  date: ({ run }) => run.date,
  seed: ({ run }) => run.seed,
  trial: ({ index }) => index + 1,
  condition: ({ run, trial }) => run.protocol.conditions[trial.condition].name,
  stimulus: ({ run, trial }) => run.protocol.stimuli[trial.stimulus].name,
  targetAzimuthDeg: ({ trial }) => azimuthCell(trial.target),
  targetElevationDeg: ({ trial }) => trial.target.elevationDeg,
  answerAzimuthDeg: ({ response }) =>
    response.kind === 'direction' ? azimuthCell(response.direction) : null,
  answerElevationDeg: ({ response }) =>
    response.kind === 'direction' ? response.direction.elevationDeg : null,
  rating: ({ response }) => (response.kind === 'rating' ? response.rating : null),
  choice: ({ run, response }) =>
    response.kind === 'abx' ? run.protocol.conditions['AB'.indexOf(response.choice)].name : null,
  responseSeconds: ({ responseSeconds }) => Math.round(responseSeconds * 1000) / 1000,
  replays: ({ replays }) => replays,
  roveDb: ({ trial }) => trial.roveDb,
  referenceCondition: ({ run }) => run.protocol.conditions[0].name,
  playedSource: ({ played }) => played.source,
  playedStack: ({ played }) => played.stack,
  playedRenderer: ({ played }) => played.renderer,
  playedRoom: ({ played }) => played.room,
  playedHeadphoneEq: ({ played }) => played.headphoneEq,
  levelsMatched: ({ run }) => levelsOf(run.protocol),
  equalised: ({ run }) => (run.protocol.equalised ? 'yes' : 'no'),
  playedChecksum: ({ played }) => played.checksum,
}

/** One row for each answer, in the order heard. In ABX, `condition` is what X was and `choice` what it was taken for. */
export function trialsCsv(runs: readonly Run[]): string {
  const rows = underOneName(runs).flatMap((run) => {
    const played = run.protocol.conditions.map((condition) => ({
      ...describePlayed(condition, run),
      checksum: playedChecksum(run, condition),
    }))
    return run.answers.map((answer, index): Row => ({
      ...answer,
      run,
      index,
      played: played[answer.trial.condition],
    }))
  })
  return formatCsv([
    Object.keys(COLUMNS),
    ...rows.map((row) => Object.values(COLUMNS).map((cellOf) => cellOf(row))),
  ])
}
