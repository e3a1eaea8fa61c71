import { closeSync, openSync, readSync } from 'node:fs'
import { asFileRefusal, regularFileBytes } from './file-errors'

/** The first bytes as Latin-1, to tell a format by its content and not by its name. */
export function startOfFile(path: string): string {
  regularFileBytes(path)
  const bytes = Buffer.alloc(12)
  try {
    const descriptor = openSync(path, 'r')
    try {
      return bytes.toString('latin1', 0, readSync(descriptor, bytes))
    } finally {
      closeSync(descriptor)
    }
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
}
