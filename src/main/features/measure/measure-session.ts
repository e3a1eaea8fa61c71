import {
  MEASURE_STEPS,
  type MeasureSessionView,
  type MeasureStep,
  type TakeReport,
  type TakeView,
} from '../../../shared/ipc/measure-page'
import { Refusal } from '../../../shared/refusal'
import type { Services } from '../../shell/services'
import { describeFailure } from '../../state/notices'
import { Cancelled } from '../../workers/ticket'
import { changedDbfs, FIRST_LEVEL, isUsable, levelView, readingOf } from './level'
import { afterPeaks, FIRST_SIDE_CHECK } from './sides'
import type { MeasuringJournal } from './stored-measuring'
import { SweepPlayer } from './sweep-player'
import { isWanted, type TakeList } from './take-list'
import { countdownTones, type Ending, endingTones, levelSweep } from './tones'

/** A recording outlasts its sound by this, for the devices' delay. */
const DELAY_SECONDS = 0.6
const LEVEL_SILENCE_SECONDS = 0.2

/** Throws `Cancelled` once the listener has stopped the work that it was given to. */
type GoOn = () => void

function dropoutReport(seconds: number): TakeReport {
  const text = `The audio device dropped out about ${seconds.toFixed(1)} s into the recording. Close other programs, and record it again.`
  return { faults: [{ refuses: true, text }], plots: null, figures: null }
}

/**
 * Leads from the wiring, through the poses, to the headphones' seatings. Nothing sounds unless it was asked for.
 * `SessionShell` makes its fields reactive, so replace a field's value and never change it in place.
 */
export class MeasureSession {
  readonly player: SweepPlayer
  private step: MeasureStep = 'wiring'
  private message: string | null = null
  private level = FIRST_LEVEL
  private sides = FIRST_SIDE_CHECK
  private running: MeasureSessionView['running'] = null
  private recording: string | null = null
  private checked: string | null = null
  private busy: Promise<void> | null = null
  private stops = 0
  private isClosed = false

  constructor(
    private readonly services: Pick<Services, 'playback' | 'settings' | 'jobWorker'>,
    private readonly journal: MeasuringJournal,
    private readonly takes: TakeList,
  ) {
    this.player = new SweepPlayer(services, journal)
  }

  get view(): MeasureSessionView {
    const { step, running, checked, sides, player, shownTakes } = this
    return {
      step,
      running,
      checked,
      folder: this.journal.state.folder,
      message: player.problem ?? this.message,
      canContinue: this.canContinue,
      sides: sides.ear && { ear: sides.ear, isCrossed: sides.isCrossed },
      level: levelView(this.level, this.takes.levelOf(player.transducer.value)),
      takes: shownTakes,
      current: this.recording ?? shownTakes.find(isWanted)?.file ?? null,
    }
  }

  get canFinish(): boolean {
    return this.player.transducer.value === 'headphones'
  }

  proceed(): void {
    if (!this.canContinue) return
    const hasAllPoses = !this.takes.viewOf('loudspeaker').some(isWanted)
    this.enter(this.step === 'sides' && hasAllPoses ? 'headphone-level' : this.stepBy(1))
  }

  back(): void {
    if (!this.busy) this.enter(this.step === 'headphone-level' ? 'level' : this.stepBy(-1))
  }

  /** For any change in where the sound goes: a level that suited one output may be dangerous on another. */
  startQuiet(): void {
    this.stop()
    this.level = FIRST_LEVEL
    this.sides = FIRST_SIDE_CHECK
    if (this.step !== 'takes' && this.step !== 'seatings') return
    this.step = this.stepBy(-1)
    this.message = 'The audio device changed, so the level starts low again. Your takes are kept.'
  }

  hear(peaks: readonly number[]): void {
    if (this.step === 'sides' && this.services.playback.status.device.status === 'ready')
      this.sides = afterPeaks(this.sides, peaks)
  }

  async tryLevel(change: Parameters<typeof changedDbfs>[1]): Promise<void> {
    if (this.step !== 'level' && this.step !== 'headphone-level') return
    // Going down never waits for a sweep to end.
    if (change === 'quieter') await this.stopped()
    await this.run('level', async (goOn) => {
      const { player } = this
      const levelDbfs = changedDbfs(this.level, change, this.takes.levelOf(player.transducer.value))
      this.level = { levelDbfs, reading: null }
      await player.opened()
      goOn()
      const { sampleRateHz } = player
      const [sweep, silentFrames] = [
        levelSweep(sampleRateHz),
        Math.round(LEVEL_SILENCE_SECONDS * sampleRateHz),
      ]
      const sides = player.transducer.value === 'headphones' ? 2 : 1
      const [left, right] = [0, 1].map((side) => {
        const samples = new Float32Array(silentFrames + sides * sweep.length)
        if (side < sides) samples.set(sweep, silentFrames + side * sweep.length)
        return samples
      })
      const frames = left.length + Math.round(DELAY_SECONDS * sampleRateHz)
      const { sound } = await player.play(levelDbfs, new Float32Array(), { left, right }, frames)
      goOn()
      if (!sound) throw new Refusal('The audio device dropped out. Play it again.')
      this.level = { levelDbfs, reading: readingOf(sound, silentFrames) }
    })
  }

  /** Goes on from that take to each that is still wanted, until one has a fault. */
  async record(file: string): Promise<void> {
    if (this.step !== 'takes' && this.step !== 'seatings') return
    await this.run('countdown', async (goOn) => {
      for (let take = this.shownTakes.find((each) => each.file === file); take;) {
        await this.recordOne(take.file, goOn)
        goOn()
        const hasFault = this.shownTakes.some(
          ({ file, status, report }) =>
            status === 'refused' || (file === this.checked && report?.faults.length),
        )
        take = hasFault ? undefined : this.shownTakes.find(isWanted)
        const ending: Ending = hasFault ? 'fault' : take ? 'good' : 'complete'
        this.running = { phase: 'tones', secondsLeft: 0 }
        await this.player.play(this.level.levelDbfs, endingTones(ending, this.player.sampleRateHz))
        goOn()
      }
    })
  }

  /** The seatings go with the poses, since the microphones cancel only if they have not moved. */
  async forgetTakes(): Promise<void> {
    const { takes, step } = this
    if (step !== 'takes' && step !== 'seatings') return
    const poses = step === 'takes' ? takes.planned('loudspeaker') : []
    await this.run('checking', () => takes.forget([...poses, ...takes.planned('headphones')]))
    this.checked = null
  }

  /** A take that has been played to its end is still checked and kept. */
  stop(): void {
    this.stops++
    this.player.stop()
  }

  pause(message: string | null = null): void {
    this.stop()
    this.message = message
  }

  async close(): Promise<void> {
    this.isClosed = true
    await this.stopped()
  }

  private get shownTakes(): TakeView[] {
    return this.takes.viewOf(this.player.transducer.value, this.level.levelDbfs)
  }

  private get canContinue(): boolean {
    const { step } = this
    if (this.busy || step === 'seatings') return false
    if (step === 'takes') return !this.shownTakes.some(isWanted)
    if (step === 'level' || step === 'headphone-level') return isUsable(this.level)
    return this.player.problem === null && this.services.playback.status.device.status === 'ready'
  }

  private stepBy(steps: 1 | -1): MeasureStep {
    return MEASURE_STEPS[MEASURE_STEPS.indexOf(this.step) + steps] ?? this.step
  }

  private enter(step: MeasureStep): void {
    const transducer = step === 'headphone-level' || step === 'seatings' ? 'headphones' : 'loudspeaker'
    // Even on the same outputs, something else is now plugged into them.
    if (transducer !== this.player.transducer.value) this.level = FIRST_LEVEL
    this.player.transducer.value = transducer
    this.step = step
    this.sides = FIRST_SIDE_CHECK
    this.message = this.checked = null
  }

  private async stopped(): Promise<void> {
    this.stop()
    await this.busy
  }

  private async recordOne(file: string, goOn: GoOn): Promise<void> {
    const { player, takes, services } = this
    const [{ levelDbfs }, { countdownSeconds }] = [this.level, services.settings.values.wiring]
    this.recording = file
    this.running = { phase: 'countdown', secondsLeft: countdownSeconds }
    const { isDuplex } = await player.opened()
    const { sampleRateHz } = player
    const format = { sampleRateHz, sweepSeconds: this.journal.state.sweepSeconds }
    const played = await services.jobWorker.calls.soundOfTake(file, format, { repeats: !isDuplex })
    goOn()
    const frames = played.left.length + Math.round(DELAY_SECONDS * sampleRateHz)
    const timer = setInterval(() => {
      const secondsLeft = Math.max(0, (this.running?.secondsLeft ?? 0) - 1)
      this.running = { phase: secondsLeft > 0 ? 'countdown' : 'sweep', secondsLeft }
    }, 1000)
    const { sound, dropoutSeconds = 0 } = await player
      .play(levelDbfs, countdownTones(countdownSeconds, sampleRateHz), played, frames)
      .finally(() => clearInterval(timer))
    this.running = { phase: 'checking', secondsLeft: 0 }
    if (sound) await takes.keep(file, sound, format, levelDbfs)
    else takes.fail(file, dropoutReport(dropoutSeconds))
    this.checked = file
  }

  /** One thing at a time. A failure becomes the step's message. */
  private async run(
    phase: NonNullable<MeasureSessionView['running']>['phase'],
    task: (goOn: GoOn) => Promise<void>,
  ): Promise<void> {
    if (this.busy || this.isClosed) return
    const { stops } = this
    this.message = null
    this.running = { phase, secondsLeft: 0 }
    this.busy = task(() => {
      if (stops !== this.stops) throw new Cancelled()
    })
      .catch((error: unknown) => {
        if (!(error instanceof Cancelled)) this.message ??= describeFailure(error)
      })
      .finally(() => (this.busy = this.running = this.recording = null))
    await this.busy
  }
}
