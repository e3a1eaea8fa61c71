type Attributes = Readonly<Record<string, string>>
export type Attribute = readonly [name: string, text: string]

/** These come first in the file: libmysofa reads only about the first 4 KB of global attributes. */
const FIXED: Attributes = {
  Conventions: 'SOFA',
  Version: '2.1',
  SOFAConventions: 'SimpleFreeFieldHRIR',
  SOFAConventionsVersion: '1.0',
  DataType: 'FIR',
  RoomType: 'free field',
}

const WRITER: Attributes = { APIName: 'Auricle', APIVersion: '1.0' }
const NO_LICENCE = 'No license provided, ask the author for permission'
/** libmysofa refuses a file with an attribute above about 4 KiB, so longer text goes on in `NameContinued1` and so on. */
const MAX_ATTRIBUTE_BYTES = 3900
/** netCDF allows 256, and a continuation needs some of them. */
const MAX_NAME_BYTES = 240

/** The global attributes of an export, in the order of writing. */
export function attributesToWrite(metadata: Attributes, now: Date): Attribute[] {
  const timestamp = now.toISOString().slice(0, 19).replace('T', ' ')
  const filledIn = {
    DateCreated: metadata['DateCreated'] || timestamp,
    DateModified: timestamp,
    License: metadata['License'] || NO_LICENCE,
  }
  const required = { Title: '', DatabaseName: '', ListenerShortName: '', AuthorContact: '', Organization: '' }
  const ours = { ...FIXED, ...WRITER, ...filledIn }
  // The first spread sets the order and the last one the values.
  return Object.entries({ ...ours, ...required, ...metadata, ...ours })
    .filter(([name]) => Buffer.byteLength(name) <= MAX_NAME_BYTES)
    .flatMap(([name, text]) =>
      splitText(text, MAX_ATTRIBUTE_BYTES - Buffer.byteLength(name)).map((part, index): Attribute => [
        partName(name, index),
        part,
      ]),
    )
}

/** Undoes the splitting of long text. */
export function joinAttributes(attributes: Attributes): Record<string, string> {
  const joined = new Map(Object.entries(attributes))
  for (const name of joined.keys()) {
    for (let index = 1; joined.has(partName(name, index)); index++) {
      joined.set(name, `${joined.get(name)}${joined.get(partName(name, index))}`)
      joined.delete(partName(name, index))
    }
  }
  return Object.fromEntries(joined)
}

function partName(name: string, index: number): string {
  return index === 0 ? name : `${name}Continued${index}`
}

function splitText(text: string, partBytes: number): string[] {
  const parts: string[] = []
  let rest = text
  do {
    const { read } = new TextEncoder().encodeInto(rest, new Uint8Array(partBytes))
    parts.push(rest.slice(0, read))
    rest = rest.slice(read)
  } while (rest !== '')
  return parts
}
