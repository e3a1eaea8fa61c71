import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { computed, shallowReactive } from '@vue/reactivity'
import type { ProgrammeView, TransportView } from '../../../shared/ipc/transport-views'
import { setupFor, withChannelMap } from '../../../shared/project/channel-maps'
import { DEMO_PROGRAMME, type ProjectProgramme } from '../../../shared/project/project'
import { arrange, formatOf, type LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import { silencedOf } from '../../../shared/render/mix/channel-roles'
import type { SourcePlan } from '../../../shared/render/plan'
import { decodeToWav } from '../../files/ffmpeg'
import { FILE_KINDS } from '../../files/file-kinds'
import {
  type FileProgramme,
  nameOfProgramme,
  needsDecoding,
  type ProgrammeDescription,
  readProgramme,
} from '../../files/programmes'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import type { Activity } from '../../state/activity'
import { Choice } from '../../state/choice'
import { derive, type Derived } from '../../state/derive'
import { follow } from '../../state/follow'
import { reporterFor, type Ticket } from '../../workers/ticket'

interface Opened {
  readonly describe: (chosenLayout: string | null) => ProgrammeDescription
  /** The programme itself, or its decoded copy. */
  readonly playable: ProjectProgramme
  readonly serial: number
  discard(): void
}

type Switches = Readonly<Partial<Record<number, { solo: boolean; mute: boolean }>>>

/** The project's programme, ready to play through the project's loudspeakers. */
export interface Programme extends Required<Pick<Activity, 'loudspeakers'>> {
  readonly view: ProgrammeView
  /** Null for live input until the user asks for it. */
  readonly source: SourcePlan | null
}

/** Opens the programme that the project names, and holds what the user has soloed and muted in it. */
export class ProgrammeLoader {
  private readonly opening: Derived<ProjectProgramme, Opened>
  private readonly choice: Choice
  private readonly state = shallowReactive({ switches: {} as Switches, mayCapture: false })
  private beforeLive: ProjectProgramme | null = null
  private openings = 0

  constructor(private readonly services: Services) {
    const { document, jobs, notices } = services
    this.choice = new Choice(jobs)
    this.opening = derive({
      priority: 'audible',
      inputs: () => document.project.programme,
      run: (programme, ticket) =>
        needsDecoding(programme)
          ? jobs.run(decodingTitleOf(programme), () => this.decode(programme, ticket), ticket)
          : this.opened(programme),
      dispose: (opened) => opened.discard(),
    })
    document.onOpen(() => {
      this.choice.overtake()
      this.opening.retryIfFailed()
      this.state.mayCapture = false
      this.beforeLive = null
    })
    follow(
      () => this.opening.value?.serial,
      () => (this.state.switches = {}),
      'audible',
    )
    notices.follow('warning', () => this.described.value?.warning)
    notices.follow('error', () => this.opening.problem)
    notices.follow('warning', () =>
      this.current?.source === null
        ? 'This project listens to live input. Nothing is captured until you press Play.'
        : null,
    )
  }

  get current(): Programme | null {
    return this.arranged.value
  }

  /** The project keeps its name for a programme that cannot be had. */
  get missing(): TransportView['missing'] {
    const { status, problem } = this.opening
    const name = nameOfProgramme(this.services.document.project.programme)
    return status === 'failed' ? { name, reason: problem ?? 'Decoding was cancelled.' } : undefined
  }

  readonly intents = {
    chooseProgramme: ({ id }): Promise<void> => this.choose({ kind: 'built-in', id }),
    chooseLiveInput: (live): Promise<void> => {
      const { programme } = this.services.document.project
      if (programme.kind !== 'live') this.beforeLive = programme
      this.allowCapture()
      return this.choose(live)
    },
    leaveLiveInput: (): Promise<void> => {
      const programme = this.beforeLive ?? DEMO_PROGRAMME
      this.beforeLive = null
      return this.choose(programme)
    },
    locateProgramme: async (): Promise<void> => {
      const { document, dialogs } = this.services
      const { programme: lost, loop } = document.project
      const path = await dialogs.askFileToOpen("Locate the project's programme", FILE_KINDS.programme)
      if (!path) return
      const found = { kind: 'file', path } as const
      await this.choose(found)
      const { map } = setupFor(document.project, lost)
      const others = withChannelMap(document.project.channelMaps, lost, 'source')
      document.edit({ channelMaps: withChannelMap(others, found, map) })
      document.adjust({ loop })
    },
    setChannel: ({ index, solo, mute }): void => {
      this.state.switches = { ...this.state.switches, [index]: { solo, mute } }
    },
    setLoop: (change): void => {
      const { document } = this.services
      document.adjust({ loop: { ...document.project.loop, ...change } })
    },
  } satisfies Partial<IntentHandlers>

  /** If the programme cannot be played, nothing changes. */
  async choose(programme: ProjectProgramme): Promise<void> {
    const { document } = this.services
    const decodes = needsDecoding(programme)
    const opened = decodes
      ? await this.choice.make(
          decodingTitleOf(programme),
          (ticket) => this.decode(programme, ticket),
          (late) => late.discard(),
        )
      : this.opened(programme)
    if (!decodes) this.choice.overtake()
    const { loop, programme: before } = document.project
    document.adjust({
      programme,
      loop: isDeepStrictEqual(programme, before) ? loop : { ...loop, region: null },
    })
    this.opening.adopt(opened)
  }

  /** Only the user starts a capture, and never a project that opens. */
  allowCapture(): void {
    this.state.mayCapture = true
  }

  /** It keeps its identity through any other edit, so a slider sets off nothing that follows the programme. */
  private readonly setup = computed((last?: LoudspeakerSetup) => {
    const { project } = this.services.document
    const now = setupFor(project, project.programme)
    return last && isDeepStrictEqual(now, last) ? last : now
  })

  private readonly described = computed(() => this.opening.value?.describe(this.setup.value.layout))

  private readonly arranged = computed((): Programme | null => {
    const [opened, description, setup] = [this.opening.value, this.described.value, this.setup.value]
    if (!opened || !description) return null
    const { id, name, durationSeconds, layout: sourceLayout } = description
    const inputRateHz = opened.playable.kind === 'live' ? this.services.playback.inputRateHz.value : null
    const sampleRateHz = inputRateHz ?? description.sampleRateHz
    const layout = arrange(sourceLayout, setup)
    const channels = layout.channels.map((channel, at) => ({
      ...channel,
      solo: false,
      mute: false,
      ...this.state.switches[at],
    }))
    const { playable, serial } = opened
    return {
      view: { id, name, layout: sourceLayout.name, sourceLayout, durationSeconds, channels },
      source:
        playable.kind === 'live' && !this.state.mayCapture
          ? null
          : { ...playable, sampleRateHz, channels: channels.length, serial },
      loudspeakers: {
        layout,
        format: formatOf(layout, setup, sampleRateHz),
        silenced: silencedOf(channels),
      },
    }
  })

  private opened(playable: ProjectProgramme, discard = (): void => undefined): Opened {
    try {
      const describe = readProgramme(playable)
      describe(this.services.document.project.loudspeakers.layout)
      return { describe, playable, serial: ++this.openings, discard }
    } catch (error) {
      discard()
      throw error
    }
  }

  private async decode(programme: FileProgramme, ticket: Ticket): Promise<Opened> {
    const copy = await decodeToWav(programme.path, reporterFor(ticket))
    return this.opened({ kind: 'file', path: copy.path }, () => copy.discard())
  }
}

function decodingTitleOf({ path }: FileProgramme): string {
  return `Decoding ${basename(path)}`
}
