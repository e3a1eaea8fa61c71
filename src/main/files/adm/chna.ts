import { AdmFault } from './xml'

/** IDs are in capitals, since their hexadecimal digits come in either case. */
export interface TrackEntry {
  /** From 0. */
  readonly track: number
  /** An `audioTrackFormat`, or since BS.2076-2 an `audioChannelFormat`. */
  readonly formatId: string
  readonly packId: string
}

const ENTRY_BYTES = 40
export const LONGEST_CHNA_BYTES = 4 + ENTRY_BYTES * 0xffff

/** By `audioTrackUID`. */
export function parseChna(chunk: Buffer, tracks: number): Map<string, TrackEntry> {
  const entries = new Map<string, TrackEntry>()
  if (chunk.length < 4 || chunk.length < 4 + ENTRY_BYTES * chunk.readUInt16LE(2))
    throw new AdmFault('its chna chunk is cut off')
  for (let at = 4; at + ENTRY_BYTES <= chunk.length; at += ENTRY_BYTES) {
    const text = (from: number, to: number): string =>
      chunk
        .toString('latin1', at + from, at + to)
        .replaceAll('\0', '')
        .trim()
        .toUpperCase()
    const [number, uid] = [chunk.readUInt16LE(at), text(2, 14)]
    // Spare entries have track 0.
    if (number === 0) continue
    if (number > tracks)
      throw new AdmFault(`its chna chunk names track ${number}, but the file has ${tracks}`)
    if (!/^ATU_[\dA-F]{8}$/.test(uid))
      throw new AdmFault(`its chna chunk has no valid UID for track ${number}`)
    if (entries.has(uid)) throw new AdmFault(`its chna chunk lists ${uid} twice`)
    entries.set(uid, { track: number - 1, formatId: text(14, 28), packId: text(28, 39) })
  }
  return entries
}
