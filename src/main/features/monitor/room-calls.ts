import { isDeepStrictEqual } from 'node:util'
import type { Direction } from '../../../shared/hrtf/direction'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import type { LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'
import { prepareRoomFilters, type RoomFilters } from '../../../shared/render/room/room-filters'
import type { RoomSettings } from '../../../shared/render/room/settings'
import { type HeadPose, isAhead, seenFrom } from '../../../shared/render/tracking/head-pose'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import type { ExportSettings } from '../../../shared/hrtf/export-targets'
import { exportSet, type ExportSummary } from '../../files/export/export-set'
import { chooseRoomFile, openRoom } from '../../files/room-file'
import { reporterFor, type Ticket } from '../../workers/ticket'
import { sourceSet } from '../../workers/source-set'

interface Prepared {
  readonly format: LoudspeakerFormat
  readonly settings: RoomSettings
  readonly filtersFor: ReturnType<typeof prepareRoomFilters>
}

/** A turning head asks for the same room again and again. */
const prepared = new WeakMap<HrtfView, Prepared>()

export const roomCalls = {
  chooseRoomFile,

  /** With no stack, through the source itself. */
  async roomFilters(
    stack: Stage[] | null,
    format: LoudspeakerFormat,
    settings: RoomSettings,
    head: HeadPose,
  ): Promise<RoomFilters> {
    const room = await openRoom(settings)
    const view = stack ? sourceSet().personal(stack).view : sourceSet().original
    const known = prepared.get(view)
    const isKnown = known && isDeepStrictEqual([known.format, known.settings], [format, settings])
    const filtersFor = isKnown ? known.filtersFor : prepareRoomFilters(view, format, room)
    prepared.set(view, { format, settings, filtersFor })
    return filtersFor(isAhead(head) ? undefined : (direction): Direction => seenFrom(head, direction))
  },

  async exportRoom(
    path: string,
    stack: Stage[],
    output: ExportSettings,
    settings: RoomSettings,
    directions: (Direction | null)[],
    ticket: Ticket,
  ): Promise<ExportSummary> {
    const baked = { room: await openRoom(settings), directions }
    return exportSet(path, sourceSet().set, stack, output, { baked, report: reporterFor(ticket) })
  },
}
