import { isDeepStrictEqual } from 'node:util'
import { type HrtfView, mapEars } from '../../../shared/hrtf/hrtf-set'
import type { Master } from '../../../shared/render/adm/master'
import { type ObjectTracks, objectTracksOf } from '../../../shared/render/adm/tracks'
import type { AmbisonicFilters } from '../../../shared/render/ambisonics/filters'
import { designMagLs } from '../../../shared/render/ambisonics/magls'
import {
  prepareRoomFilters,
  type RoomFilters,
  type RoomFormat,
} from '../../../shared/render/room/room-filters'
import type { RoomSettings } from '../../../shared/render/room/settings'
import type { HeadPose } from '../../../shared/render/tracking/head-pose'
import { designTurnGrid, type TurnGrid } from '../../../shared/render/tracking/turn-grid'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { indexAdm, openBlocks } from '../../files/adm/reader'
import { chooseRoomFile, openRoom } from '../../files/sets/room-file'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, runInTurns, throwIfCancelled, type Ticket } from '../../workers/ticket'
import { comparedView } from '../shape/compared-set'

/** How a worker is told which set: the source's stack, null for the source itself, or the compared set. */
export type HeardStack = Stage[] | null | 'other'

interface Prepared {
  readonly format: RoomFormat
  readonly settings: RoomSettings
  readonly filtersFor: ReturnType<typeof prepareRoomFilters>
}

const STRETCH_MS = 100

/** A turning head asks for the same room again and again. */
const prepared = new WeakMap<HrtfView, Prepared>()

function viewFor(stack: HeardStack): HrtfView {
  return stack === 'other' ? comparedView() : sourceSet().viewOf(stack)
}

export const monitorCalls = {
  chooseRoomFile,

  async roomFilters(
    stack: HeardStack,
    format: RoomFormat,
    settings: RoomSettings,
    head: HeadPose,
  ): Promise<RoomFilters> {
    const room = await openRoom(settings)
    const view = viewFor(stack)
    const known = prepared.get(view)
    const isKnown = known && isDeepStrictEqual([known.format, known.settings], [format, settings])
    const filtersFor = isKnown ? known.filtersFor : prepareRoomFilters(view, format, room)
    prepared.set(view, { format, settings, filtersFor })
    const filters = filtersFor(head)
    // The convolver works in single precision, and a room is megabytes to send.
    return {
      ...filters,
      pairs: filters.pairs.map((pair) => pair && mapEars((ear) => new Float32Array(pair[ear]))),
    }
  },

  indexAdm: (path: string, ticket: Ticket): ReturnType<typeof indexAdm> =>
    indexAdm(path, reporterFor(ticket)),

  async objectTracks(
    path: string,
    master: Master,
    startSeconds: number,
    seconds: number,
    ticket: Ticket,
  ): Promise<ObjectTracks> {
    const blocks = openBlocks(path, master)
    try {
      return await runInTurns(
        objectTracksOf(master, blocks.readPage, startSeconds, seconds),
        ticket,
        STRETCH_MS,
      )
    } finally {
      blocks.close()
    }
  },

  decoder(stack: HeardStack, order: number, sampleRateHz: number, ticket: Ticket): Promise<AmbisonicFilters> {
    return runInTurns(designMagLs(viewFor(stack), order, sampleRateHz), ticket, STRETCH_MS)
  },

  turnGrid(stack: HeardStack, sampleRateHz: number, ticket: Ticket): Promise<TurnGrid> {
    throwIfCancelled(ticket)
    return runInTurns(designTurnGrid(viewFor(stack), sampleRateHz), ticket, STRETCH_MS)
  },
}
