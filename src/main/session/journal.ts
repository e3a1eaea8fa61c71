import { existsSync } from 'node:fs'
import { open, readFile, rm, stat } from 'node:fs/promises'
import { writeAtomically } from '../files/atomic-write'
import { asFileRefusal } from '../files/file-errors'

const NEWLINE = 0x0a

/** A file of JSON records, one to a line, that only grows. Wait for each call before the next. */
export class Journal {
  /** Up to the end of the last whole record. Anything after it is a write that was cut off. */
  private bytes = 0

  constructor(readonly path: string) {}

  async begin(first: unknown): Promise<void> {
    await writeAtomically(this.path, `${JSON.stringify(first)}\n`)
    this.bytes = (await stat(this.path)).size
  }

  /** Resolves once the record is on the disk. */
  async append(record: unknown): Promise<void> {
    const line = Buffer.from(`${JSON.stringify(record)}\n`)
    try {
      const file = await open(this.path, 'a')
      try {
        await file.truncate(this.bytes)
        await file.appendFile(line)
        await file.sync()
      } finally {
        await file.close()
      }
    } catch (error) {
      throw asFileRefusal(error, this.path, 'write')
    }
    this.bytes += line.length
  }

  /** Null if there is no journal. A torn last line is left out, and damage before it throws a `SyntaxError`. */
  async read(): Promise<unknown[] | null> {
    if (!existsSync(this.path)) return null
    const data = await readFile(this.path)
    const records: unknown[] = []
    this.bytes = 0
    for (let end = data.indexOf(NEWLINE); end >= 0; end = data.indexOf(NEWLINE, this.bytes)) {
      try {
        records.push(JSON.parse(data.toString('utf8', this.bytes, end)))
      } catch (error) {
        if (data.includes(NEWLINE, end + 1)) throw error
        break
      }
      this.bytes = end + 1
    }
    return records
  }

  remove(): Promise<void> {
    return rm(this.path, { force: true })
  }
}
