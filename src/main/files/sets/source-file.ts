import { createHash } from 'node:crypto'
import { closeSync, existsSync, openSync, readSync } from 'node:fs'
import { basename, extname, resolve } from 'node:path'
import type { HrtfSet } from '../../../shared/hrtf/hrtf-set'
import type { Assumption, Reading } from '../../../shared/hrtf/reading'
import type { ProjectSource } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { readBundledSet } from './bundled-set'
import { asFileRefusal } from '../disk/file-errors'
import { startOfFile } from '../disk/file-start'
import { readHesuvi } from './hesuvi-reader'
import { readSofa } from '../sofa/reader'
import { isWavStart } from '../wav/header'

/** `source` is the first key of each, so that a deep comparison of two sets ends there. */
export interface LoadedSource {
  readonly set: HrtfSet
  readonly convention: string
  readonly warnings: string[]
  readonly assumptions: Assumption[]
  /** For people. */
  readonly name: string
  /** What a project stores to find this set again. */
  readonly source: ProjectSource
}

export function sha256Of(path: string): string {
  const hash = createHash('sha256')
  try {
    const [descriptor, block] = [openSync(path, 'r'), Buffer.allocUnsafe(2 ** 18)]
    try {
      for (let bytes; (bytes = readSync(descriptor, block)) > 0;) hash.update(block.subarray(0, bytes))
    } finally {
      closeSync(descriptor)
    }
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
  return hash.digest('hex')
}

/** A SOFA file or a WAV file of responses, told apart by content. The source keeps the choices that applied to it. */
export async function openSource(path: string, reading: Reading = {}): Promise<LoadedSource> {
  const read = isWavStart(startOfFile(path)) ? readHesuvi(path, reading) : await readSofa(path, reading)
  const chosen = read.assumptions.filter(({ key, value }) => reading[key] === value)
  const source: ProjectSource = {
    kind: 'file',
    path: resolve(path),
    sha256: sha256Of(path),
    ...(chosen.length > 0 && { reading: Object.fromEntries(chosen.map(({ key, value }) => [key, value])) }),
  }
  return { source, ...read, name: basename(path, extname(path)) }
}

/** Refuses a file that is missing, or that is no longer the one the project was saved with. */
export async function loadSource(source: ProjectSource): Promise<LoadedSource> {
  if (source.kind === 'bundled') return { source, ...(await readBundledSet()), name: 'MIT KEMAR' }
  if (!existsSync(source.path))
    throw new Refusal(
      `The project's source ${source.path} is missing; put it back, or choose the HRTF file again.`,
    )
  const loaded = await openSource(source.path, source.reading)
  if (loaded.source.kind === 'file' && loaded.source.sha256 !== source.sha256)
    throw new Refusal(
      `The project's source ${source.path} has changed since the project was saved; choose the HRTF file again to use it as it is now.`,
    )
  return loaded
}
