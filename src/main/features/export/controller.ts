import { basename, dirname, join, parse } from 'node:path'
import { shallowReactive } from '@vue/reactivity'
import type { BounceChoice } from '../../../shared/export/bounce'
import {
  hasHeadphoneCorrection,
  HEADPHONE_CORRECTION_REMARK,
  withoutHeadphoneCorrection,
} from '../../../shared/export/headphone-correction'
import { exportSetupOf } from '../../../shared/export/loudspeakers'
import { type ExportChoice, extensionOf, plainSettings } from '../../../shared/export/targets'
import type { ProgrammeView } from '../../../shared/ipc/transport-views'
import type { ExportsView } from '../../../shared/ipc/views'
import { pathsOf } from '../../../shared/project/programme'
import { Refusal } from '../../../shared/refusal'
import type { SourcePlan } from '../../../shared/render/plan'
import type { RoomFormat } from '../../../shared/render/room/room-filters'
import { acousticsOf } from '../../../shared/render/room/settings'
import { AHEAD } from '../../../shared/render/tracking/head-pose'
import { checkStage } from '../../../shared/stages/stack/stage-text'
import { listOf } from '../../../shared/words'
import { FILE_KINDS, WAV_FILES } from '../../files/file-kinds'
import { bundledSetPath } from '../../files/resources'
import { refuseToReplaceInput } from '../../files/disk/same-file'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { type Activity, mixOf } from '../../state/activity'
import { flush } from '../../state/follow'
import { PendingWrites } from '../../state/pending-writes'
import type { Ticket } from '../../workers/ticket'
import { heardEqIn } from '../monitor/headphone-eq'
import type { ProgrammeLoader } from '../monitor/programme'
import { suggestPath } from '../project/suggested-path'
import { companionsOf, mayReplace } from './companions'
import type { BounceRequest } from './export-calls'

const PLAIN_EXPORT: ExportChoice = {
  settings: plainSettings('sofa'),
  room: false,
  headphoneEq: false,
  headphoneCorrection: true,
  layout: null,
}

const signed = (db: number): string => `${db > 0 ? '+' : '−'}${Math.abs(db).toFixed(1)}`

/** Exporting the personal set, and bouncing what is heard. */
export class Exports {
  private readonly writes = new PendingWrites()
  private readonly state = shallowReactive<ExportsView>({
    request: { count: 0, dialog: 'export' },
    written: null,
  })

  constructor(
    private readonly services: Services,
    private readonly programme: ProgrammeLoader,
  ) {
    services.document.onOpen(() => (this.state.written = null))
  }

  readonly views = {
    exports: (): ExportsView => ({
      ...this.state,
      programmeLayout: this.programme.current?.view.sourceLayout,
    }),
  }

  readonly intents = {
    askForExport: (): void => this.openDialog('export'),
    askForRoomExport: (): void => this.openDialog('room-export'),
    askForBounce: (): void => {
      this.bounceable()
      // The dialog takes its choices from the transport, which must show the programme first.
      this.services.activities.state.probing = false
      flush()
      this.openDialog('bounce')
    },
    exportAgain: (): Promise<void> =>
      this.exportSet(this.services.document.project.lastExport ?? PLAIN_EXPORT, false),
    exportSet: (choice): Promise<void> => this.exportSet(choice, true),
    copyExportCommand: (): void => this.services.dialogs.copyText(this.state.written?.command ?? ''),
    bounce: (choice): Promise<void> => this.bounce(choice),
  } satisfies Partial<IntentHandlers>

  /** Waits for the files that are being written. False if one failed. */
  finish(): Promise<boolean> {
    return this.writes.succeeded()
  }

  /** The worker is ended after the last file, since an export can leave it holding a whole set. */
  private write<Result>(title: string, work: (ticket: Ticket) => Promise<Result>): Promise<Result> {
    const { jobs, exportWorker } = this.services
    const written = jobs.run(title, (ticket) => this.writes.watch(work(ticket)))
    void this.writes.succeeded().then(() => exportWorker.stop())
    return written
  }

  private openDialog(dialog: ExportsView['request']['dialog']): void {
    if (dialog !== 'exported') this.services.source.require()
    this.state.request = { count: this.state.request.count + 1, dialog }
  }

  private async exportSet(choice: ExportChoice, fromDialog: boolean): Promise<void> {
    const { document, source, exportWorker, notices, dialogs } = this.services
    const { settings } = choice
    source.require()
    const extension = extensionOf(settings.target)
    const path = await dialogs.askFileToSave(
      'Export',
      extension === 'sofa' ? FILE_KINDS.source : WAV_FILES,
      suggestPath(document, `-${choice.room ? 'room' : 'personal'}.${extension}`),
    )
    if (!path) return
    this.checkTarget(path)
    const {
      serial,
      project: { stack: heard, room, loudspeakers },
    } = document
    const stack = choice.headphoneCorrection ? heard : withoutHeadphoneCorrection(heard)
    const { from, eq } = heardEqIn(this.services)
    const layout = choice.layout ?? loudspeakers.layout
    const request = {
      path,
      settings,
      stack:
        choice.headphoneEq && from === 'monitor' && eq
          ? [...stack, checkStage({ type: 'headphones', eq })]
          : stack,
      loudspeakers: exportSetupOf(
        settings.target,
        { ...loudspeakers, layout },
        this.programme.current?.view.sourceLayout,
      ),
      room: choice.room ? acousticsOf(room) : null,
    }
    const {
      notices: warnings,
      companion,
      command,
    } = await this.write(`Exporting ${basename(path)}`, (ticket) =>
      exportWorker.calls.exportSet(request, ticket),
    )
    const files = `${basename(path)}${companion ? ` and ${basename(companion)}` : ''}`
    if (document.serial === serial) {
      this.state.written = { target: settings.target, files, command }
      if (fromDialog) document.adjust({ lastExport: choice })
      if (fromDialog && command) this.openDialog('exported')
    }
    const remarks = hasHeadphoneCorrection(stack) ? [HEADPHONE_CORRECTION_REMARK] : []
    // One notice, since a warning outlasts a success and alone would read as a failure.
    notices.post(
      warnings.length > 0 ? 'warning' : 'success',
      [`Exported ${files}.`, ...warnings, ...remarks].join(' '),
    )
  }

  /** The probe has no end, so the programme is bounced in its place. */
  private bounceable(): Activity & { source: SourcePlan; view: ProgrammeView; roomFormat: RoomFormat } {
    this.services.source.require()
    const { current, programme } = this.services.activities
    const activity = current.kind === 'probe' ? programme : current
    const { source, view, roomFormat } = activity
    if (!source && activity.kind === 'scene')
      throw new Refusal(
        activity.placements?.length
          ? 'A sound of the scene cannot be read, so locate it or remove it first.'
          : 'The scene has no sources, so add a sound first.',
      )
    if (!source || !view || !roomFormat || source.kind === 'live')
      throw new Refusal(
        'Only a file, a built-in programme or a sound of the Lab can be bounced, so choose one first.',
      )
    return { ...activity, source, view, roomFormat }
  }

  private async bounce(choice: BounceChoice): Promise<void> {
    const { document, exportWorker, notices, dialogs } = this.services
    const { view, loudspeakers, field } = this.bounceable()
    const { id, name } = view
    const stem = id === 'file' || id === 'activity' ? parse(name).name : id
    const ending = { personal: 'binaural', original: 'binaural-original', downmix: 'stereo' }[choice.set]
    const isPart = choice.solo && (loudspeakers ?? field)?.silenced.includes(true)
    const suggested = join(
      dirname(suggestPath(document, '')),
      `${stem}-${ending}${isPart ? '-solo' : ''}.wav`,
    )
    const path = await dialogs.askFileToSave('Bounce', WAV_FILES, suggested)
    if (!path) return
    if (choice.companions && !(await mayReplace(companionsOf(this.bounceable(), path), dialogs))) return
    const request = this.bounceRequest(path, choice)
    const others = request.companions?.paths.map((each) => basename(each)) ?? []
    const { peakDbfs, gainDb } = await this.write(`Bouncing ${basename(path)}`, (ticket) =>
      exportWorker.calls.bounce(request, ticket),
    )
    const level = peakDbfs === -Infinity ? 'is silent' : `peaks at ${signed(peakDbfs)} dBFS`
    const done = `Bounced ${basename(path)}${gainDb ? `, with ${signed(gainDb)} dB of gain` : ''}. It ${level}`
    const also = others.length > 0 ? ` Also wrote ${listOf(others, 'and')}.` : ''
    if (peakDbfs > 0)
      notices.post('warning', `${done}, which a float file keeps but a player may clip.${also}`)
    else notices.post('success', `${done}.${also}`)
  }

  private bounceRequest(path: string, chosen: BounceChoice): BounceRequest {
    const activity = this.bounceable()
    const companions = chosen.companions ? companionsOf(activity, path) : null
    // Encoded channels decode to the binaural file, and can hold nothing that follows the renderer.
    const choice =
      companions?.kind === 'encoded' ? { ...chosen, room: false, headphoneEq: false, mono: false } : chosen
    const { source, placements, roomFormat: format } = activity
    const isProgramme = (activity.loudspeakers ?? activity.field) !== undefined
    const { stack, room, loop } = this.services.document.project
    const downmix = choice.set === 'downmix' && isProgramme
    const set = choice.set === 'original' || downmix ? 'original' : 'personal'
    const design = choice.level === 'plain' ? activity.lab?.design : undefined
    const renderer = isProgramme || design ? undefined : activity.renderers[set]
    // A plain scene is designed afresh. A ring that is being prepared may still have the last ring's recording.
    if (renderer === null || (activity.preparing && !(design && activity.kind === 'scene')))
      throw new Refusal('Its filters are still being prepared, so bounce it in a moment.')
    const inputs =
      source.kind === 'scene' ? [...source.sounds.map(({ file }) => file), source.recording ?? ''] : []
    for (const output of [path, ...(companions?.paths ?? [])]) this.checkTarget(output, ...inputs)
    return {
      ...choice,
      path,
      source,
      format,
      renderer,
      design,
      companions,
      placements,
      stack: set === 'personal' ? stack : null,
      mix: mixOf(activity, { ...choice, downmix }),
      region: choice.region && isProgramme ? loop.region : null,
      room: choice.room && !downmix ? acousticsOf(room) : null,
      headphoneEq: choice.headphoneEq ? heardEqIn(this.services).eq : null,
      head: { ...AHEAD, yawDeg: activity.yawDeg ?? 0 },
    }
  }

  private checkTarget(path: string, ...inputs: string[]): void {
    // The source may have changed behind the dialog, and the worker still holds the one before.
    this.services.source.require()
    const { source, room, programme } = this.services.document.project
    const files = [source, room.measured].flatMap((part) => (part?.kind === 'file' ? part.path : []))
    refuseToReplaceInput(path, bundledSetPath(), ...files, ...pathsOf(programme), ...inputs)
  }
}
