/**
 * The bundled MIT KEMAR. Starting HDF5 takes a quarter of a second, so the build leaves a decoded copy: the length
 * of a JSON header as a little-endian uint32, the header, then the responses as they lie in memory.
 */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { writeAtomically } from '../disk/atomic-write'
import { bundledSetPath, packageRoot } from '../resources'
import { readSofa, type SofaContent } from '../sofa/reader'

/** The file itself holds only SOFA's default text. These are the terms that MIT published with the data. */
const LICENSE =
  'Copyright 1994 by the MIT Media Laboratory. Free with no restrictions on use, provided the authors (Bill Gardner and Keith Martin) are cited.'

/** Each build of the command line empties this folder, so the copy is never older than the reader. */
function copyPath(): string {
  return join(packageRoot(), 'out', 'cli', 'bundled-set.bin')
}

async function decode(): Promise<SofaContent> {
  const { set, ...rest } = await readSofa(bundledSetPath())
  return { ...rest, set: { ...set, metadata: { ...set.metadata, License: LICENSE } } }
}

export async function writeDecodedCopy(): Promise<void> {
  const content = await decode()
  const header = Buffer.from(JSON.stringify({ ...content, set: { ...content.set, responses: undefined } }))
  const length = Buffer.alloc(4)
  length.writeUInt32LE(header.length)
  await writeAtomically(
    copyPath(),
    Buffer.concat([length, header, new Uint8Array(content.set.responses.buffer)]),
  )
}

export async function readBundledSet(): Promise<SofaContent> {
  if (!existsSync(copyPath())) return decode()
  const bytes = readFileSync(copyPath())
  const headerEnd = 4 + bytes.readUInt32LE()
  const content = JSON.parse(bytes.toString('utf8', 4, headerEnd)) as SofaContent
  const shared = new SharedArrayBuffer(bytes.length - headerEnd)
  bytes.copy(new Uint8Array(shared), 0, headerEnd)
  return { ...content, set: { ...content.set, responses: new Float64Array(shared) } }
}
