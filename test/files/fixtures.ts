import { existsSync } from 'node:fs'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect } from 'vitest'
import { withHdf5 } from '../../src/main/files/sofa/library'
import { Refusal } from '../../src/shared/refusal'
import { tempFolder } from '../support/folders'

let folder
let count = 0

export function newPath(extension) {
  // This module can outlast a test file, and its folder does not.
  if (!folder || !existsSync(folder)) folder = tempFolder()
  return join(folder, `Köln ${count++}.${extension}`)
}

/** The message of the refusal that `action` must end in, which is one sentence that names the file. */
export async function refusalOf(path, action) {
  const error = await (async () => action(path))().then(
    () => undefined,
    (error) => error,
  )
  expect(error).toBeInstanceOf(Refusal)
  expect(error.message).toContain(path)
  expect(error.message).toMatch(/^[^\n]+\.$/)
  return error.message
}

export function sameBytes(a, b) {
  const bytes = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength)
  return bytes(a).equals(bytes(b))
}

export function ffmpeg(args, options = {}) {
  return execFileSync('ffmpeg', ['-v', 'error', '-nostdin', '-y', ...args], {
    maxBuffer: 2 ** 28,
    ...options,
  })
}

export function floatsOf(bytes) {
  return new Float32Array(Uint8Array.from(bytes).buffer)
}

export function spherical(...rows) {
  return { shape: [rows.length, 3], data: rows.flat(), attributes: { Type: 'spherical' } }
}

export function cartesian(...rows) {
  return { ...spherical(...rows), attributes: { Type: 'cartesian' } }
}

/**
 * A SOFA file made without the writer under test: by default, one direction at the left with two taps.
 * A variable set to null is left out, and one with no data has its shape but takes no room.
 */
export async function foreignSofa(variables = {}, attributes = {}) {
  const { File } = await withHdf5((hdf5) => hdf5)
  const path = newPath('sofa')
  const file = new File(path, 'w')
  for (const [name, text] of Object.entries({ SOFAConventions: 'SimpleFreeFieldHRIR', ...attributes }))
    if (text !== null) file.create_attribute(name, text)
  const all = {
    'Data.IR': { shape: [1, 2, 2], data: [1, 0.5, 0.25, 0.125] },
    'Data.SamplingRate': { shape: [1], data: [48000] },
    SourcePosition: spherical([90, 0, 1]),
    ...variables,
  }
  for (const [name, variable] of Object.entries(all)) {
    if (!variable) continue
    const { shape, data, dtype = '<d', compression } = variable
    const ones = shape.map(() => 1)
    const dataset = data
      ? file.create_dataset({ name, shape, data, dtype })
      : file.create_dataset({
          name,
          shape: ones,
          data: [0],
          dtype,
          chunks: ones,
          compression,
          maxshape: shape.map(() => null),
        })
    if (!data) dataset.resize(shape)
    for (const [key, text] of Object.entries(variable.attributes ?? {})) dataset.create_attribute(key, text)
  }
  file.close()
  return path
}
