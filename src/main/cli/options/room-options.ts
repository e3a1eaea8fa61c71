import type { Command } from 'commander'
import type { Project } from '../../../shared/project/project'
import { WrongCall } from '../../../shared/refusal'
import type { Room } from '../../../shared/render/room/room'
import {
  acousticsOf,
  ROOM_PRESETS,
  ROOM_RANGES,
  roomSchema,
  type RoomSettings,
} from '../../../shared/render/room/settings'
import { chooseRoomFile, openRoom } from '../../files/sets/room-file'
import { numberOption } from './options'

export interface RoomOptions {
  readonly room?: string
  readonly roomSize?: number
  readonly roomDecay?: number
  readonly roomDistance?: number
  readonly roomAmount?: number
}

const CHOICES = `${Object.keys(ROOM_PRESETS).join(', ')}, project, off or a .sofa file of room responses`

export function withRoomOptions(command: Command, byDefault: string): Command {
  command.option('--room <room>', `${CHOICES} (default: ${byDefault})`)
  for (const [flag, { unit, min, max }, text] of [
    ['--room-size', ROOM_RANGES.sizeM, "the room's length"],
    ['--room-decay', ROOM_RANGES.decaySeconds, 'its time to fall by 60 dB'],
    ['--room-distance', ROOM_RANGES.distanceM, "the loudspeakers' distance"],
    ['--room-amount', ROOM_RANGES.amountDb, "the room's level, 0 being physical"],
  ] as const)
    command.option(`${flag} <${unit}>`, text, numberOption(flag, min, max))
  return command
}

async function named(name: string, project: Project | null | undefined): Promise<RoomSettings> {
  const preset = Object.entries(ROOM_PRESETS).find(([id]) => id === name)
  if (preset) return roomSchema.parse(preset[1].values)
  if (/\.sofa$/i.test(name)) return roomSchema.parse({ amountDb: 0, measured: await chooseRoomFile(name) })
  if (name !== 'project') throw new WrongCall(`--room takes ${CHOICES}, not "${name}".`)
  if (!project) throw new WrongCall('--room project needs --project.')
  return acousticsOf(project.room)
}

/** `unasked` serves when no flag is given. A number alone changes the project's room, or else the control room. */
export async function roomAsAsked(
  options: RoomOptions,
  project: Project | null | undefined,
  unasked: RoomSettings | null,
): Promise<Room | undefined> {
  const box = { sizeM: options.roomSize, decaySeconds: options.roomDecay, distanceM: options.roomDistance }
  const changes = Object.entries({ ...box, amountDb: options.roomAmount }).filter(
    ([, value]) => value !== undefined,
  )
  if (options.room === undefined && changes.length === 0) return openRoom(unasked)
  if (options.room === 'off') {
    if (changes.length > 0)
      throw new WrongCall('--room off leaves no room for the other --room flags to change.')
    return undefined
  }
  const base = await named(options.room ?? (project ? 'project' : 'control'), project)
  if (base.measured && changes.some(([key]) => key in box))
    throw new WrongCall('A measured room has its own size, decay and distance; only --room-amount applies.')
  return openRoom({ ...base, ...Object.fromEntries(changes) })
}

/** The file that an output must not replace, if there is one. */
export function roomPathsOf(room: Room | undefined): string[] {
  return room?.settings.measured ? [room.settings.measured.path] : []
}
