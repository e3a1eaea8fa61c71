import type { Direction } from '../hrtf/direction'
import type { HrtfView } from '../hrtf/hrtf-set'
import { Refusal } from '../refusal'
import type { Stage } from '../stages/stack/stage-list'
import { CellGrader, type Clip, type MemoryBudget } from './cell-grader'
import { cellResponses, spectralChangeDb } from './cell-responses'
import { coverageNotices } from './coverage'
import { withRegionCentres } from './directions'
import type { PeaqVersion } from './peaq/version'
import { type Cell, type Readout, STANDARD_DIRECTIONS, type VersionName } from './readout'
import { cellOf, tally } from './tally'
import type { Room } from '../render/room/room'
import { describeRoom } from '../render/room/settings'
import { PEAQ_VERSIONS } from './versions'

export type { Clip }

/** Holds the reference of the standard 35 cells, which takes 142 MiB for a set with no symmetry. */
const DEFAULT_CACHE_BYTES = 160 * 2 ** 20

export interface GradeRequest {
  /** The source through the stack without its enhance stages. */
  readonly reference: HrtfView
  /** The source through the whole stack. */
  readonly test: HrtfView
  readonly stack: readonly Stage[]
  /** Null is the standard choice: every clip, at the loudspeakers of 7.1 and inside the EQ's regions. */
  readonly settings: {
    readonly clips: readonly string[] | null
    readonly directions: readonly Direction[] | null
    /** Basic unless given. */
    readonly version?: VersionName
    /** Both signals then pass through it, each by way of its own set. */
    readonly room?: Room
  }
}

/** The quality readout. Keep one between edits: it reuses whatever the reference's responses still allow. */
export class Grader {
  private readonly budget: MemoryBudget
  private graders = new Map<string, CellGrader>()
  private version: PeaqVersion | null = null

  /** A single reading has no use for a cache: give it 0 bytes. */
  constructor(
    private readonly clips: readonly Clip[],
    cacheBytes = DEFAULT_CACHE_BYTES,
  ) {
    this.budget = { bytes: cacheBytes }
  }

  /**
   * Yields after each cell, and can be dropped at any of them. The last readout is `complete`. The most changed
   * loudspeaker comes first, so the first headline is usually close to the final one.
   */
  *grade({ reference, test, stack, settings }: GradeRequest): Generator<Readout, void> {
    const { network } = this.use(settings.version ?? 'basic')
    const clips = [...new Set(settings.clips ?? this.graders.keys())]
    const graders = clips.map((name) => this.graderFor(name))
    const directions = settings.directions ?? withRegionCentres(STANDARD_DIRECTIONS, stack)
    const responses = directions.map((direction) => cellResponses(reference, test, direction, settings.room))
    const references = responses.map((pairs) => pairs.reference)
    for (const [name, grader] of this.graders) grader.keepOnly(clips.includes(name) ? references : [])

    const notices = coverageNotices({ reference, test, stack, directions })
    if (settings.room) notices.push(`Graded through the room: ${describeRoom(settings.room.settings)}.`)
    const changesDb = responses.map((pairs) => spectralChangeDb(pairs.reference, pairs.test))
    const rows = directions.map((): Cell[] => [])
    for (const row of [...directions.keys()].sort((a, b) => changesDb[b] - changesDb[a]))
      for (const [column, grader] of graders.entries()) {
        rows[row].push(cellOf(clips[column], directions[row], grader.grade(responses[row]), network))
        yield tally(rows, { clips, directions, notices })
      }
  }

  /** The complete readout, in one call. */
  gradeAll(request: GradeRequest): Readout {
    const readout = [...this.grade(request)].at(-1)
    if (!readout) throw new Refusal('The readout needs at least one clip and one direction.')
    return readout
  }

  /** Only one version's references are kept. */
  private use(name: VersionName): PeaqVersion {
    const version = PEAQ_VERSIONS[name]
    if (version === this.version) return version
    for (const grader of this.graders.values()) grader.keepOnly([])
    this.graders = new Map(this.clips.map((clip) => [clip.name, new CellGrader(clip, this.budget, version)]))
    return (this.version = version)
  }

  private graderFor(name: string): CellGrader {
    const grader = this.graders.get(name)
    if (grader) return grader
    throw new Refusal(
      `There is no clip named "${name}"; the clips are ${[...this.graders.keys()].join(', ')}.`,
    )
  }
}
