import { existsSync, readFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { type ShallowRef, shallowRef } from '@vue/reactivity'
import type { z } from 'zod'
import { Refusal } from '../../shared/refusal'
import { writeAtomically } from '../files/atomic-write'
import { asFileRefusal } from '../files/file-errors'
import { removeFile, whenReleased, whenReleasedSync } from '../files/held-files'
import { setAside } from '../files/set-aside'

const NEWLINE = 0x0a

/** How one kind of session is stored: its state on the first line, and an entry on each later one. */
export interface JournalFormat<State, Entry> {
  readonly state: z.ZodType<State>
  readonly entry: z.ZodType<Entry>
  apply(state: State, entry: Entry): State
  /** Begins the refusal of a journal that cannot be read. */
  readonly damaged: string
}

/** An unfinished session, as a file of JSON lines that only grows. Wait for each call before the next. */
export class Journal<State, Entry> {
  private readonly stored: ShallowRef<State>

  /** `bytes` reaches to the end of the last whole record. Anything after it is a write that was cut off. */
  private constructor(
    private readonly path: string,
    private readonly format: JournalFormat<State, Entry>,
    state: State,
    private bytes: number,
  ) {
    this.stored = shallowRef(state)
  }

  static async begin<State, Entry>(
    path: string,
    format: JournalFormat<State, Entry>,
    state: State,
  ): Promise<Journal<State, Entry>> {
    return new Journal(path, format, state, await writeFirstLine(path, state))
  }

  /** Null if there is none. A torn last line is left out. With any other damage the file is set aside, and refused. */
  static find<State, Entry>(path: string, format: JournalFormat<State, Entry>): Journal<State, Entry> | null {
    if (!existsSync(path)) return null
    const data = readWhole(path)
    try {
      const { records, bytes } = readRecords(data)
      const entries = records.slice(1).map((record) => format.entry.parse(record))
      const state = entries.reduce(
        (before, entry) => format.apply(before, entry),
        format.state.parse(records[0]),
      )
      return new Journal(path, format, format.state.parse(state), bytes)
    } catch {
      throw new Refusal(`${format.damaged} Its answers are kept in ${setAside(path)}.`)
    }
  }

  /** Reactive, and never ahead of the disk. */
  get state(): State {
    return this.stored.value
  }

  /** Resolves once the entry is on the disk. */
  async add(entry: Entry): Promise<void> {
    const line = Buffer.from(`${JSON.stringify(entry)}\n`)
    if (!existsSync(this.path)) this.bytes = await writeFirstLine(this.path, this.state)
    try {
      // Not opened for appending, since Windows will not truncate such a file.
      const file = await whenReleased(() => open(this.path, 'r+'))
      try {
        await file.truncate(this.bytes)
        for (let done = 0; done < line.length;)
          done += (await file.write(line, done, line.length - done, this.bytes + done)).bytesWritten
        await file.sync()
      } finally {
        await file.close()
      }
    } catch (error) {
      throw asFileRefusal(error, this.path, 'write')
    }
    this.bytes += line.length
    this.stored.value = this.format.apply(this.state, entry)
  }

  remove(): Promise<void> {
    return removeFile(this.path)
  }
}

/** Returns the length of the new file. */
async function writeFirstLine(path: string, state: unknown): Promise<number> {
  const line = `${JSON.stringify(state)}\n`
  await writeAtomically(path, line)
  return Buffer.byteLength(line)
}

function readWhole(path: string): Buffer {
  try {
    return whenReleasedSync(() => readFileSync(path))
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
}

function readRecords(data: Buffer): { records: unknown[]; bytes: number } {
  const records: unknown[] = []
  let bytes = 0
  for (let end = data.indexOf(NEWLINE); end >= 0; end = data.indexOf(NEWLINE, bytes)) {
    try {
      records.push(JSON.parse(data.toString('utf8', bytes, end)))
    } catch (error) {
      if (data.includes(NEWLINE, end + 1)) throw error
      break
    }
    bytes = end + 1
  }
  return { records, bytes }
}
