import { isDeepStrictEqual } from 'node:util'
import { computed, shallowRef } from '@vue/reactivity'
import type { FitMusicView, FitSide } from '../../../shared/ipc/fit-page'
import { setupFor } from '../../../shared/project/channel-maps'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { DEMO_PROGRAMME, type Project } from '../../../shared/project/project'
import { arrange, formatOf } from '../../../shared/render/loudspeaker-setup'
import { mapSets } from '../../../shared/render/plan'
import { readProgramme } from '../../files/programme/programmes'
import type { Services } from '../../shell/services'
import { type Activity, activityView } from '../../state/activity'
import { derive } from '../../state/derive'
import { follow } from '../../state/follow'
import type { Outcome } from './outcome'

type Music = Required<Pick<Activity, 'source' | 'loudspeakers'>> & {
  name: string
  durationSeconds: number
  region: Project['loop']['region']
}

function demoIn(project: Project): Music {
  const setup = setupFor(project, DEMO_PROGRAMME)
  const { name, durationSeconds, sampleRateHz, ...demo } = readProgramme(DEMO_PROGRAMME)(setup.layout)
  const layout = arrange(demo.layout, setup)
  return {
    name,
    durationSeconds,
    region: null,
    source: { ...DEMO_PROGRAMME, sampleRateHz, channels: layout.channels.length, serial: 0 },
    loudspeakers: {
      layout,
      format: formatOf(layout, setup, sampleRateHz),
      silenced: layout.channels.map(() => false),
    },
  }
}

/**
 * Plays music through the stack before and after Keep, for as long as `outcome` gives one. After has the personal set's
 * place in the host and Before the original's, so a switch is the monitor's own crossfade.
 */
export function fitMusic(
  { document, activities, playback, jobWorker, notices }: Services,
  blind: Activity['blind'],
  outcome: () => Outcome | null,
): { view(): FitMusicView; hear(side: FitSide | null): void } {
  const heard = shallowRef<FitSide | null>(null)

  /** The demo stands in for live input, and for a programme that is missing. */
  const music = computed((): Music => {
    const { view, source, loudspeakers } = activities.programme
    const { loop } = document.project
    if (!view || !source || !loudspeakers || source.kind === 'live') return demoIn(document.project)
    const { name, durationSeconds } = view
    return { name, durationSeconds, source, loudspeakers, region: loop.enabled ? loop.region : null }
  })
  const stacks = computed(() => {
    const now = outcome()
    return now && mapSets((set) => withoutHeadphoneEq(set === 'personal' ? now.after : now.before))
  })
  const filters = derive({
    priority: 'audible',
    inputs: () =>
      heard.value && stacks.value && { stacks: stacks.value, format: music.value.loudspeakers.format },
    keep: (now, before) => isDeepStrictEqual(now.format, before.format),
    run: (inputs) => jobWorker.calls.fitFilters(inputs.stacks, inputs.format),
  })

  activities.offer(() => {
    if (!heard.value || !stacks.value) return null
    const { name, durationSeconds, source, loudspeakers, region } = music.value
    return {
      kind: 'fit',
      blind,
      view: activityView(name, durationSeconds),
      source,
      loudspeakers,
      sampleRateHz: loudspeakers.format.sampleRateHz,
      roomFormat: loudspeakers.format,
      renderers: filters.value ?? {},
      audition: {
        stacks: stacks.value,
        heard: heard.value === 'after' ? 'personal' : 'original',
        loop: { enabled: true, region },
      },
    }
  })

  follow(
    () => stacks.value === null,
    (isOver) => void (isOver && (heard.value = null)),
    'audible',
  )
  follow(
    () => filters.problem,
    (problem) => {
      if (!problem) return
      notices.post('error', problem)
      hear(null)
    },
  )

  function hear(side: FitSide | null): void {
    if (!stacks.value) return
    const starts = heard.value === null
    // Before the source changes, or the last trial would play on.
    if (!side) playback.pause()
    heard.value = side
    if (side && starts) playback.pause(music.value.region?.startSeconds ?? 0)
    if (side && !playback.status.playing) playback.play()
  }

  return {
    hear,
    view: () => ({
      name: music.value.name,
      heard: playback.status.playing ? heard.value : null,
      preparing: filters.status === 'working',
    }),
  }
}
