import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { angleBetweenDeg, type Direction } from '../../../shared/hrtf/direction'
import { type HrtfView, mapEars, viewOf } from '../../../shared/hrtf/hrtf-set'
import { pairAt } from '../../../shared/hrtf/interpolation'
import type { EarCurves } from '../../../shared/ipc/measure-page'
import { faultText } from '../../../shared/measure/faults'
import type { Measurement } from '../../../shared/measure/results'
import type { ProjectSource } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { checkFitSource } from '../../../shared/stages/fit'
import { applyStack } from '../../../shared/stages/stack/stack'
import type { StageOf } from '../../../shared/stages/stack/stage-list'
import { measureFolder } from '../../files/measure/folder'
import { writeRoomSofa } from '../../files/measure/write'
import { loadSource, sha256Of } from '../../files/sets/source-file'
import { reporterFor, type Ticket } from '../../workers/ticket'
import { spectrumCurves } from './curves'

const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }

export interface MeasuredFolder {
  readonly folder: string
  readonly swapEars: boolean
  /** The set that the whole sphere is to be made from. */
  readonly source: ProjectSource
}

/** What main needs of a `Measurement`, which has no responses in it. */
export interface Measured {
  readonly warnings: string[]
  readonly seatings: number
  readonly room: {
    /** Named for its samples, so that a project's file is never written over. */
    readonly path: string
    readonly places: (Direction & { name: string })[]
    readonly decayS: number | null
    readonly plot: EarCurves & { name: string }
  } | null
  readonly ears: {
    readonly fit: StageOf<'fit'>
    readonly headSize: StageOf<'head-size'>
    readonly itdScale: number | null
    /** The project's source could not carry it, for this reason, so it is made from the bundled one. */
    readonly sourceProblem: string | null
    readonly plot: EarCurves
  } | null
  readonly headphones: { readonly room: HeadphoneEq; readonly ears: HeadphoneEq | null } | null
}

/** Only a saving of time: `saveMeasuredRoom` reads the folder again if need be. */
let last: { path: string; measurement: Measurement } | null = null

async function fittable(source: ProjectSource): Promise<{ view: HrtfView; problem: string | null }> {
  try {
    const { set, name } = await loadSource(source)
    checkFitSource(set, name)
    return { view: viewOf(set), problem: null }
  } catch (error) {
    if (!(error instanceof Refusal) || source.kind === 'bundled') throw error
    return { ...(await fittable({ kind: 'bundled' })), problem: error.message }
  }
}

function roomOf(folder: string, measurement: Measurement): Measured['room'] {
  const { room, takes } = measurement
  if (!room) return null
  const digest = createHash('sha256')
    .update(room.responses)
    .update(JSON.stringify(room.positions))
    .digest('hex')
  const path = join(folder, `My room ${digest.slice(0, 8)}.sofa`)
  last = { path, measurement }
  const { name, response, decayS } = takes.reduce((a, b) =>
    angleBetweenDeg(b, AHEAD) < angleBetweenDeg(a, AHEAD) ? b : a,
  )
  return {
    path,
    decayS,
    places: takes.map(({ name, azimuthDeg, elevationDeg }) => ({ name, azimuthDeg, elevationDeg })),
    plot: { name, ...spectrumCurves(response, room.sampleRateHz) },
  }
}

function earsPlotOf(view: HrtfView, fit: StageOf<'fit'>): EarCurves {
  const curves = spectrumCurves(pairAt(applyStack(view, [fit]), AHEAD), view.sampleRateHz)
  const from = curves.x.findIndex((hz) => hz >= 500)
  return { x: curves.x.slice(from), ...mapEars((ear) => curves[ear].slice(from)) }
}

async function readMeasurement(
  { folder, swapEars, source }: MeasuredFolder,
  ticket: Ticket,
): Promise<Measured> {
  const { view, problem: sourceProblem } = await fittable(source)
  const measurement = await measureFolder(folder, { source: view, swapEars, report: reporterFor(ticket) })
  const { faults, seatings, ears, itdScale, headphones } = measurement
  return {
    warnings: faults.map(faultText),
    seatings: seatings.length,
    room: roomOf(folder, measurement),
    ears: ears && {
      fit: ears.fit,
      headSize: ears.headSize,
      itdScale,
      sourceProblem,
      plot: earsPlotOf(view, ears.fit),
    },
    headphones,
  }
}

export const resultCalls = {
  readMeasurement,

  async saveMeasuredRoom(from: MeasuredFolder, path: string, ticket: Ticket): Promise<ProjectSource> {
    if (!existsSync(path)) {
      if (last?.path !== path) await readMeasurement(from, ticket)
      if (last?.path !== path) throw new Refusal('The recordings have changed, so open their folder again.')
      await writeRoomSofa(path, last.measurement)
    }
    return { kind: 'file', path, sha256: sha256Of(path) }
  },

  forgetMeasurement(): void {
    last = null
  },
}
