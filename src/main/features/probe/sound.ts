import { basename } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import { Refusal } from '../../../shared/refusal'
import type { ProbeClip } from '../../../shared/render/probe/clip'
import { decodeToWav } from '../../files/programme/ffmpeg'
import type { Services } from '../../shell/services'
import { Choice } from '../../state/choice'
import { derive, type Derived } from '../../state/derive'
import { reporterFor, type Ticket } from '../../workers/ticket'

interface Wanted {
  readonly origin: 'noise' | 'speech' | { readonly file: string }
  readonly sampleRateHz: number
  readonly attempt: number
}

export interface NamedClip {
  readonly name: string
  readonly clip: ProbeClip
  /** Why the noise stands in for the user's file. */
  readonly problem?: string
}

const NAMES = { noise: 'Noise bursts', speech: 'Speech' }

/** The sound that the settings name, at the programme's rate. It is read when it is first needed, and then kept. */
export class ProbeSounds {
  private readonly reading: Derived<Wanted, NamedClip>
  private readonly choice: Choice
  /** 0 until a sound is needed. */
  private readonly attempt = shallowRef(0)

  constructor(private readonly services: Services) {
    const { settings, activities, jobs } = services
    this.choice = new Choice(jobs)
    this.reading = derive({
      priority: 'audible',
      inputs: (): Wanted | null => {
        if (this.attempt.value === 0) return null
        const { sound, file } = settings.values.probe
        const origin = sound !== 'file' ? sound : file === null ? 'noise' : { file }
        return { origin, sampleRateHz: activities.programme.sampleRateHz, attempt: this.attempt.value }
      },
      keep: (now, before) => now.sampleRateHz === before.sampleRateHz && now.attempt === before.attempt,
      run: (wanted, ticket) => this.read(wanted, ticket),
    })
  }

  get current(): NamedClip | null {
    return this.reading.value
  }

  /** Also if the user cancelled the reading, which is no problem. */
  get failure(): { problem: string | null } | null {
    return this.reading.status === 'failed' ? { problem: this.reading.problem } : null
  }

  /** Gives a file that could not be read another try. */
  need(): void {
    if (this.attempt.value === 0 || this.failure || this.current?.problem) this.attempt.value++
  }

  async chooseSound(sound: 'noise' | 'speech' | 'file'): Promise<void> {
    const { settings } = this.services
    this.choice.overtake()
    await settings.change({ probe: { ...settings.values.probe, sound } })
  }

  /** If the file cannot be the probe, nothing changes. */
  async chooseFile(file: string): Promise<void> {
    const { settings, activities } = this.services
    const { sampleRateHz } = activities.programme
    const named = await this.choice.make(titleOf(file), (ticket) => this.readFile(file, sampleRateHz, ticket))
    const written = settings.change({ probe: { ...settings.values.probe, sound: 'file', file } })
    this.attempt.value++
    if (sampleRateHz === activities.programme.sampleRateHz) this.reading.adopt(named)
    await written
  }

  private async read({ origin, sampleRateHz }: Wanted, ticket: Ticket): Promise<NamedClip> {
    const { filterWorker, jobs } = this.services
    const builtIn = async (sound: keyof typeof NAMES): Promise<NamedClip> => ({
      name: NAMES[sound],
      clip: await filterWorker.calls.readProbeClip(sound, sampleRateHz, ticket),
    })
    if (typeof origin === 'string') return builtIn(origin)
    try {
      return await jobs.run(
        titleOf(origin.file),
        () => this.readFile(origin.file, sampleRateHz, ticket),
        ticket,
      )
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      return {
        ...(await builtIn('noise')),
        problem: `${error.message} The probe plays noise bursts instead.`,
      }
    }
  }

  private async readFile(file: string, sampleRateHz: number, ticket: Ticket): Promise<NamedClip> {
    const copy = await decodeToWav(file, reporterFor(ticket))
    try {
      const clip = await this.services.filterWorker.calls.readProbeClip(
        { wavPath: copy.path },
        sampleRateHz,
        ticket,
      )
      return { name: basename(file), clip }
    } finally {
      copy.discard()
    }
  }
}

function titleOf(file: string): string {
  return `Reading ${basename(file)}`
}
