import { SaxesParser } from 'saxes'

/** A `TRACK` of iXML's `TRACK_LIST`. Either text may be empty. */
export interface IxmlTrack {
  readonly name: string
  readonly function: string
}

export interface IxmlTracks {
  /** By channel of the file, null where the list has no entry. Empty without a usable list. */
  readonly tracks: readonly (IxmlTrack | null)[]
  /** Why a chunk that is there could not be used. */
  readonly problem: string | null
}

export const NO_IXML: IxmlTracks = { tracks: [], problem: null }

type Fields = Map<string, string>

/** saxes knows only XML's five entities and never reads a DTD, so nothing expands. */
function trackFields(xml: string): Fields[] {
  const parser = new SaxesParser()
  const open: string[] = []
  const tracks: Fields[] = []
  const isWithinTrack = (depth: number): boolean =>
    open.length === depth && open[1] === 'TRACK_LIST' && open[2] === 'TRACK'
  const addText = (text: string): void => {
    const fields = tracks.at(-1)
    if (fields && isWithinTrack(4)) fields.set(open[3], (fields.get(open[3]) ?? '') + text)
  }
  parser.on('opentag', ({ name }) => {
    open.push(name.toUpperCase())
    if (isWithinTrack(3)) tracks.push(new Map())
  })
  parser.on('closetag', () => open.pop())
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.write(xml).close()
  return tracks
}

export function parseIxmlTracks(chunk: Buffer, channels: number): IxmlTracks {
  // Recorders reserve room in the chunk with zeros or spaces.
  const xml = chunk.toString('utf8').split('\0', 1)[0].trim()
  // Notes are often not well-formed, which matters only where there is a list to read.
  if (!/<TRACK_LIST/i.test(xml)) return NO_IXML
  let listed: Fields[]
  try {
    listed = trackFields(xml)
  } catch {
    return { tracks: [], problem: 'it is not well-formed XML' }
  }
  if (listed.length === 0) return NO_IXML
  const tracks = new Array<IxmlTrack | null>(channels).fill(null)
  for (const [position, fields] of listed.entries()) {
    const text = (field: string): string => fields.get(field)?.trim() ?? ''
    // CHANNEL_INDEX is the recorder's input; only INTERLEAVE_INDEX is a place in the file.
    const channel = text('INTERLEAVE_INDEX') === '' ? position : Number(text('INTERLEAVE_INDEX')) - 1
    if (tracks[channel] !== null)
      return { tracks: [], problem: `its track list does not fit the file's ${channels} channels` }
    tracks[channel] = { name: text('NAME'), function: text('FUNCTION') }
  }
  return { tracks, problem: null }
}
