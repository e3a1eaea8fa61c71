import { existsSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import type { Reading } from '../../../shared/hrtf/reading'
import { Refusal } from '../../../shared/refusal'
import type { Room } from '../../../shared/render/room/room'
import type { RoomSettings } from '../../../shared/render/room/settings'
import { openSource } from './source-file'

type RoomFile = NonNullable<RoomSettings['measured']>

const SHORTEST_ROOM_SECONDS = 0.03

let last: { file: RoomFile; view: HrtfView } | null = null

async function read(path: string, chosen?: Reading): Promise<NonNullable<typeof last>> {
  const { set, source, assumptions } = await openSource(path, chosen)
  const seconds = set.taps / set.sampleRateHz
  if (seconds < SHORTEST_ROOM_SECONDS || source.kind !== 'file')
    throw new Refusal(
      `${path} holds responses of ${Math.floor(1000 * seconds)} ms, too short for a room; choose binaural room responses of at least ${1000 * SHORTEST_ROOM_SECONDS} ms.`,
    )
  const reading: Reading = Object.fromEntries(assumptions.map(({ key, value }) => [key, value]))
  return (last = { file: assumptions.length > 0 ? { ...source, reading } : source, view: viewOf(set) })
}

/** Checks a file of room responses, and returns what settings store to find it and read it alike. */
export async function chooseRoomFile(path: string, chosen?: Reading): Promise<RoomFile> {
  return (await read(path, chosen)).file
}

/** Reads the measured responses that the settings name. The last file is kept. */
export async function openRoom(settings: RoomSettings): Promise<Room>
export async function openRoom(settings: RoomSettings | null): Promise<Room | undefined>
export async function openRoom(settings: RoomSettings | null): Promise<Room | undefined> {
  if (!settings) return undefined
  const { measured } = settings
  if (!measured) return { settings, measured: null }
  if (last && isDeepStrictEqual(last.file, measured)) return { settings, measured: last.view }
  if (!existsSync(measured.path))
    throw new Refusal(`The measured room ${measured.path} is missing; put it back, or choose another room.`)
  const { file, view } = await read(measured.path, measured.reading)
  if (file.sha256 !== measured.sha256)
    throw new Refusal(`The measured room ${measured.path} has changed since it was chosen; choose it again.`)
  return { settings, measured: view }
}
