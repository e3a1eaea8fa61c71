import { type Direction, toDirection, toVector, type Vector } from '../../shared/hrtf/direction'
import type { MonitorFormat } from '../../shared/rendering/monitor-filters'
import type { ToHead } from '../../shared/rendering/room/room'
import { designRoomFilters, type RoomFilters } from '../../shared/rendering/room/room-filters'
import type { RoomSettings } from '../../shared/rendering/room/settings'
import type { Stage } from '../../shared/stages/stage-list'
import { exportSofa } from '../files/export-set'
import { chooseRoomFile, openRoom } from '../files/room-file'
import { reporterFor, type Ticket } from './ticket'
import { workbench } from './workbench'

/** Where the head's nose, left ear and crown point in the room. */
export type HeadAxes = readonly [ahead: Vector, left: Vector, up: Vector]

function toHeadOf(axes: HeadAxes): ToHead {
  return (direction) => {
    const [x, y, z] = toVector(direction)
    const [ahead, left, up] = axes.map((axis) => axis[0] * x + axis[1] * y + axis[2] * z)
    return toDirection([ahead, left, up])
  }
}

export const roomCalls = {
  chooseRoomFile,

  /** With no stack, through the source itself. */
  async roomFilters(
    stack: Stage[] | null,
    format: MonitorFormat,
    settings: RoomSettings,
    head: HeadAxes | null,
  ): Promise<RoomFilters> {
    const room = await openRoom(settings)
    const view = stack ? workbench().personal(stack).view : workbench().original
    return designRoomFilters(view, format, room, head ? toHeadOf(head) : undefined)
  },

  /** Returns the stages' notices. */
  async exportRoom(
    path: string,
    stack: Stage[],
    settings: RoomSettings,
    directions: (Direction | null)[],
    ticket: Ticket,
  ): Promise<string[]> {
    const baked = { room: await openRoom(settings), directions }
    return (await exportSofa(path, workbench().set, stack, { baked, report: reporterFor(ticket) })).notices
  },
}
