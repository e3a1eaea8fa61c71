import { read } from 'node:fs'
import { promisify } from 'node:util'

const AHEAD_SECONDS = 2
const PIECE_BYTES = 2 ** 17

const readAt = promisify(read)
/** Only one read is under way at a time, because PortAudio's reads and writes need the same four threads. */
const waiting = new Set<ReadAhead>()
let scratch: Uint8Array | undefined
let reading = false

async function serveInTurn(): Promise<void> {
  reading = true
  for (const file of waiting) {
    waiting.delete(file)
    await file.readPiece((scratch ??= new Uint8Array(PIECE_BYTES)))
  }
  reading = false
}

/**
 * Reads, on another thread, the part of a file that is about to play, and throws it away. The DSP thread's own read
 * then finds it in the system's cache, and does not wait for the disk.
 */
export class ReadAhead {
  private readonly aheadBytes: number
  private fetchedTo = 0
  private wantedTo = 0

  constructor(
    private readonly descriptor: number,
    private readonly endByte: number,
    bytesPerSecond: number,
  ) {
    this.aheadBytes = Math.ceil(AHEAD_SECONDS * bytesPerSecond)
  }

  /** Call it whenever the place in the file changes. */
  follow(byte: number): void {
    const jumpedBack = byte < this.wantedTo - 2 * this.aheadBytes
    if (jumpedBack || byte > this.fetchedTo) this.fetchedTo = byte
    this.wantedTo = Math.min(this.endByte, byte + this.aheadBytes)
    this.waitIfBehind()
  }

  stop(): void {
    this.wantedTo = 0
    waiting.delete(this)
  }

  async readPiece(into: Uint8Array): Promise<void> {
    const start = this.fetchedTo
    this.fetchedTo += into.length
    // The read that plays this part meets the same fault, and reports it.
    await readAt(this.descriptor, into, 0, into.length, start).catch(() => undefined)
    this.waitIfBehind()
  }

  private waitIfBehind(): void {
    if (this.fetchedTo >= this.wantedTo) return
    waiting.add(this)
    if (!reading) void serveInTurn()
  }
}
