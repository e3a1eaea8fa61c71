import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { computed, shallowReactive } from '@vue/reactivity'
import type { ProgrammeView, TransportView } from '../../../shared/ipc/transport-views'
import { setupFor, withChannelMap } from '../../../shared/project/channel-maps'
import { isFileProgramme, pathsOf, programmeOf } from '../../../shared/project/programme'
import { DEMO_PROGRAMME, type ProjectProgramme } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { type Assumption, unsettled } from '../../../shared/render/assumptions'
import { arrange, formatOf, type LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import { silencedOf } from '../../../shared/render/mix/channel-roles'
import type { SourcePlan } from '../../../shared/render/plan'
import type { LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'
import { FILE_KINDS } from '../../files/file-kinds'
import {
  isSlowToPrepare,
  nameOfProgramme,
  needsDecoding,
  prepareDecoded,
  type PreparedProgramme,
  prepareProgramme,
  type ProgrammeDescription,
  programmeOfFiles,
} from '../../files/programme/programmes'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import type { Activity } from '../../state/activity'
import { Choice } from '../../state/choice'
import { derive, type Derived } from '../../state/derive'
import { follow } from '../../state/follow'
import { reporterFor, type Ticket } from '../../workers/ticket'

interface Opened extends PreparedProgramme {
  readonly serial: number
}

type Switches = Readonly<Partial<Record<number, { solo: boolean; mute: boolean }>>>

/** The project's programme, ready to play through the project's loudspeakers. */
export interface Programme extends Pick<Activity, 'loudspeakers' | 'field'> {
  readonly format: LoudspeakerFormat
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
        isSlowToPrepare(programme)
          ? jobs.run(decodingTitleOf(programme), () => this.decode(programme, ticket), ticket)
          : this.opened(prepareDecoded(programme)),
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
    notices.followAssumptions(() => this.assumptions.value)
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
      const paths = await dialogs.askFilesToOpen("Locate the project's programme", FILE_KINDS.programme)
      if (paths.length === 0) return
      const found = relocated(lost, paths)
      await this.choose(found)
      const { map } = setupFor(document.project, lost)
      const others = withChannelMap(document.project.channelMaps, lost, 'source')
      document.edit({ channelMaps: withChannelMap(others, found, map) })
      document.adjust({ loop })
    },
    readProgrammeAs: async ({ map, ...reading }): Promise<void> => {
      const { document } = this.services
      const { programme, loop } = document.project
      if (!isFileProgramme(programme)) throw new Refusal('Only a file can be read in another way.')
      if (Object.keys(reading).length > 0) {
        // What was said of one stream's channels does not hold for another's.
        const stream = reading.stream ?? (programme.kind === 'file' ? programme.stream : undefined)
        await this.choose(programmeOf(pathsOf(programme), { stream, layout: reading.layout ?? undefined }))
        document.adjust({ loop })
      }
      const { channelMaps, programme: now } = document.project
      const changed = withChannelMap(channelMaps, now, map ?? 'source')
      if ((map || 'layout' in reading) && !isDeepStrictEqual(changed, channelMaps))
        document.edit({ channelMaps: changed })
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
    const decodes = isSlowToPrepare(programme)
    const opened = decodes
      ? await this.choice.make(
          decodingTitleOf(programme),
          (ticket) => this.decode(programme, ticket),
          (late) => late.discard(),
        )
      : this.opened(prepareDecoded(programme))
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

  /** A file that only the project's layout could place keeps the channels that it was opened with. */
  private readonly described = computed<ProgrammeDescription | undefined>((last) => {
    try {
      return this.opening.value?.describe(this.setup.value.layout)
    } catch (error) {
      if (error instanceof Refusal) return last
      throw error
    }
  })

  private readonly assumptions = computed((last?: readonly Assumption[]) => {
    const now = unsettled(this.described.value?.assumptions ?? [], this.setup.value)
    return last && isDeepStrictEqual(now, last) ? last : now
  })

  private readonly arranged = computed((): Programme | null => {
    const [opened, description, setup] = [this.opening.value, this.described.value, this.setup.value]
    if (!opened || !description) return null
    const { id, name, durationSeconds, layout: sourceLayout, conversion } = description
    const inputRateHz = opened.playable.kind === 'live' ? this.services.playback.inputRateHz.value : null
    const sampleRateHz = inputRateHz ?? description.sampleRateHz
    const layout = arrange(sourceLayout, setup)
    const channels = layout.channels.map((channel, at) => ({
      ...channel,
      solo: false,
      mute: false,
      ...this.state.switches[at],
    }))
    const { playable, serial, streams } = opened
    const isOrderAssumed = this.assumptions.value.some(
      (each) => each.isOfOrder && each.alternatives.length > 0,
    )
    const [format, silenced] = [formatOf(layout, setup, sampleRateHz), silencedOf(channels)]
    const { field } = layout
    return {
      format,
      view: {
        id,
        name,
        layout: sourceLayout.name,
        ...(field ? { field: { name: field.name, order: field.order } } : { sourceLayout }),
        fileChannels: opened.channels,
        durationSeconds,
        channels,
        isOrderAssumed,
        streams: streams && { titles: streams.streams.map(({ title }) => title), chosen: streams.stream },
      },
      source:
        playable.kind === 'live' && !this.state.mayCapture
          ? null
          : {
              ...playable,
              sampleRateHz,
              channels: channels.length,
              serial,
              ...(conversion && { conversion }),
            },
      ...(field
        ? { field: { order: field.order, silenced } }
        : { loudspeakers: { layout, format, silenced } }),
    }
  })

  private opened(prepared: PreparedProgramme): Opened {
    try {
      prepared.describe(this.services.document.project.loudspeakers.layout)
      return { ...prepared, serial: ++this.openings }
    } catch (error) {
      prepared.discard()
      throw error
    }
  }

  private async decode(programme: ProjectProgramme, ticket: Ticket): Promise<Opened> {
    const { jobWorker } = this.services
    return this.opened(
      await prepareProgramme(programme, reporterFor(ticket), (path) =>
        jobWorker.calls.indexAdm(path, ticket),
      ),
    )
  }
}

function decodingTitleOf(programme: ProjectProgramme): string {
  return `${needsDecoding(programme) ? 'Decoding' : 'Reading'} ${nameOfProgramme(programme)}`
}

/** One stem finds the others beside it. Files of the same names keep what was said of them. */
function relocated(lost: ProjectProgramme, picked: readonly string[]): ProjectProgramme {
  const before = pathsOf(lost)
  const now = before.map((path) => {
    const beside = join(dirname(picked[0]), basename(path))
    return picked.find((each) => basename(each) === basename(path)) ?? (existsSync(path) ? path : beside)
  })
  const isSame = isFileProgramme(lost) && picked.every((path) => now.includes(path))
  return isSame ? programmeOf(now, lost) : programmeOfFiles(picked)
}
