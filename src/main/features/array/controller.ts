import { isDeepStrictEqual } from 'node:util'
import type { ArraySettings, ArrayView } from '../../../shared/ipc/array-view'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { Refusal } from '../../../shared/refusal'
import { checkRing } from '../../../shared/render/renderers/array/ring'
import { countOf } from '../../../shared/words'
import type { Player } from '../../audio/client/player'
import type { VoiceHandle } from '../../audio/client/take-over'
import { Cancelled } from '../../workers/ticket'
import { askFileToOpen, WAV_FILES } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import { newestOnly } from '../../state/newest-only'
import { describeFailure } from '../../state/notices'
import { onPage } from '../../shell/on-page'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'
import { openRecording, type Recording, rigOf, Simulator } from './array-recordings'
import { SCENE_FILES } from '../scene/scene-document'

/** A simulation takes a while, so it waits for the hand to rest. */
const REST_MS = 250

function checkChannels({ view: { name, channels } }: Recording, { ring }: ArraySettings): void {
  if (channels === ring.microphones) return
  const remedy = channels > 1 ? `set the ring to ${channels} microphones, or open` : 'open'
  throw new Refusal(
    `${name} has ${countOf(channels, 'channel')} and the ring has ${ring.microphones} microphones: ${remedy} another recording.`,
  )
}

/** The Lab's microphone array. While its page is shown, its plots and its sound follow the ring and the personal set. */
export function feedArray(
  services: Services,
  source: SourceKeeper,
  player: Player,
): Pick<IntentHandlers, 'setArray' | 'openArrayRecording' | 'simulateArray'> {
  const { board, document, jobWorker, notices } = services
  const simulator = new Simulator(services)
  let shown = false
  let recording: Recording | null = null
  let voice: { handle: VoiceHandle<'array'>; recording: Recording } | null = null
  /** Choices of a recording are numbered, so that a slow simulation never overrules a later choice. */
  let lastChoice = 0
  let timer: NodeJS.Timeout | undefined

  const settings = (): ArraySettings => board.all.array.settings
  const show = (change: Partial<ArrayView>): void => board.show('array', { ...board.all.array, ...change })
  const isStale = ({ simulated }: Recording): boolean =>
    simulated !== null && !isDeepStrictEqual(simulated.rig, rigOf(settings()))

  function release(): void {
    voice?.handle.release()
    voice = null
  }

  function sendListener(): void {
    const { yawDeg, heard } = settings()
    voice?.handle.update({ type: 'listener', yawDeg, heard })
  }

  function adopt(next: Recording): void {
    simulator.discard(recording)
    recording = next
    const heard = next.simulated ? settings().heard : 'array'
    show({ recording: next.view, problem: null, settings: { ...settings(), heard } })
    play()
  }

  async function simulate(scenePath: string): Promise<void> {
    const choice = ++lastChoice
    const next = await simulator.simulate(scenePath, rigOf(settings()))
    if (choice === lastChoice) adopt(next)
    else simulator.discard(next)
  }

  async function design(playing: Recording): Promise<void> {
    if (playing.simulated && isStale(playing)) return simulate(playing.simulated.scenePath)
    checkChannels(playing, settings())
    const { ring } = settings()
    const { name, channels, sampleRateHz, durationSeconds } = playing.view
    const sources = playing.simulated?.sources ?? null
    const stacks = { personal: withoutHeadphoneEq(document.project.stack), original: null }
    const heardFirst =
      board.all.transport.heard === 'original'
        ? (['original', 'personal'] as const)
        : (['personal', 'original'] as const)
    for (const which of heardFirst) {
      const filters = await jobWorker.calls.arrayFilters(stacks[which], ring, sources, sampleRateHz)
      if (!shown || playing !== recording || !source.loaded) return
      if (voice?.recording !== playing) {
        const setup = { path: playing.path, channels, sources }
        const handle = player.takeOver({ kind: 'array', setup, name, sampleRateHz, durationSeconds })
        voice = { handle, recording: playing }
        sendListener()
      }
      voice.handle.setFilters(which, { type: 'filters', ...filters })
    }
    if (board.all.array.problem) show({ problem: null })
  }

  const play = newestOnly(async () => {
    const playing = recording
    if (!shown || !playing || !source.loaded) return
    try {
      await design(playing)
    } catch (error) {
      if (playing !== recording) return
      release()
      const cancelled = 'The simulation for this ring was cancelled, so simulate the scene again.'
      show({ problem: error instanceof Cancelled ? cancelled : describeFailure(error) })
    }
  }, notices.report)

  const plot = newestOnly(async () => {
    if (!shown) return
    if (!source.loaded) return show({ plots: null, plotProblem: 'No HRTF is loaded. Open one in Shape.' })
    const { ring, plotAzimuthDeg, beamHz } = settings()
    const stack = withoutHeadphoneEq(document.project.stack)
    try {
      const plots = await jobWorker.calls.arrayPlots(stack, { ring, plotAzimuthDeg, beamHz })
      show({ plots, plotProblem: null })
    } catch (error) {
      show({ plots: null, plotProblem: describeFailure(error) })
    }
  }, notices.report)

  function refresh(): void {
    play()
    plot()
  }

  onPage(board, 'array', (isShown) => {
    shown = isShown
    if (shown) refresh()
    else release()
  })
  source.onChange(refresh)
  document.onChange((before) => {
    const { stack, array } = document.project
    if (array !== before.array) {
      show({ settings: { ...settings(), ...array } })
      clearTimeout(timer)
      if (recording && isStale(recording)) timer = setTimeout(play, REST_MS)
      else play()
      plot()
    }
    if (stack !== before.stack) refresh()
  })

  return {
    setArray({ ring = settings().ring, noiseDbfs = settings().noiseDbfs, gesture, ...listening }): void {
      checkRing(ring)
      show({ settings: { ...settings(), ...listening } })
      sendListener()
      document.edit({ array: { ring, noiseDbfs } }, gesture)
      if ('plotAzimuthDeg' in listening || 'beamHz' in listening) plot()
    },
    async openArrayRecording(): Promise<void> {
      const path = await askFileToOpen('Open a recording from the ring', WAV_FILES)
      if (!path) return
      const next = openRecording(path)
      checkChannels(next, settings())
      lastChoice++
      adopt(next)
    },
    async simulateArray({ scene }): Promise<void> {
      const path = await (scene === 'demo'
        ? simulator.demoScenePath()
        : askFileToOpen('Simulate a scene', SCENE_FILES))
      if (path) await simulate(path)
    },
  }
}
