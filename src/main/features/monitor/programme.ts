import { basename } from 'node:path'
import type { ProjectProgramme } from '../../../shared/project/project'
import { type Decoded, decodeToWav, needsFfmpeg } from '../../files/ffmpeg'
import { reporterFor } from '../../workers/ticket'
import type { JobList } from '../../state/job-list'

/** Hands the player a WAV file for any programme, and keeps the decoded copy of the one that is playing. */
export class PlayableProgramme {
  /** What the player was last given. */
  current: ProjectProgramme | null = null
  private copy: Decoded | null = null
  private requests = 0

  constructor(
    private readonly jobs: JobList,
    private readonly play: (programme: ProjectProgramme) => Promise<void>,
  ) {}

  /** False if another programme was chosen while this one was being decoded. */
  async load(programme: ProjectProgramme): Promise<boolean> {
    const request = ++this.requests
    const copy =
      programme.kind === 'file' && needsFfmpeg(programme.path)
        ? await this.jobs.run(`Decoding ${basename(programme.path)}`, (ticket) =>
            decodeToWav(programme.path, reporterFor(ticket)),
          )
        : null
    let unwanted = copy
    try {
      if (request !== this.requests) return false
      const playable: ProjectProgramme = copy ? { kind: 'file', path: copy.path } : programme
      await this.play(playable)
      unwanted = this.copy
      this.copy = copy
      this.current = playable
      return true
    } finally {
      unwanted?.discard()
    }
  }
}
