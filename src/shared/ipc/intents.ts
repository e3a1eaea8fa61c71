import { z } from 'zod'
import { setReadingSchema } from '../hrtf/reading'
import { bounceChoiceSchema } from '../export/bounce'
import { exportChoiceSchema } from '../export/targets'
import { liveProgrammeSchema } from '../project/live-input'
import { monitorSchema } from '../project/monitor'
import {
  directionSchema,
  loopRegionSchema,
  qualityLimitSchema,
  qualitySettingsSchema,
  readingSchema,
} from '../project/project'
import { loudspeakerSetupSchema } from '../render/loudspeaker-setup'
import { roomIntentSchemas } from '../render/room/settings'
import { arrayIntentSchemas } from './array-view'
import { fitIntentSchemas } from './fit-page'
import { headphoneIntentSchemas } from './headphone-intents'
import { measureIntentSchemas } from './measure-page'
import { predictIntentSchemas } from './predict-page'
import { probeIntentSchemas } from './probe-view'
import { resultIntentSchemas } from './result-intents'
import { savedPlotSchema } from './saved-plot'
import { sceneIntentSchemas } from './scene-page'
import { setIntentSchemas } from './sets-view'
import { stackIntentSchemas } from './stack-intents'
import { testIntentSchemas } from './test-page'
import { trackingIntentSchemas } from './tracking-view'

const nothing = z.undefined()
const index = z.int().nonnegative()

/** What the window may ask of main. Main parses each payload with its schema, and answers by updating views. */
export const intentSchemas = {
  newProject: nothing,
  /** Asks for a SOFA file, a project or a WAV file, as `kind` says. */
  open: z.object({ kind: z.enum(['source', 'project', 'programme']) }),
  useBundledSource: nothing,
  locateSource: nothing,
  setSourceReading: setReadingSchema,
  save: nothing,
  saveAs: nothing,
  /** Opens the export dialog. */
  askForExport: nothing,
  /** The same, with its Room switch on. */
  askForRoomExport: nothing,
  /** Asks for a file, and repeats the project's last export: at first, plain SOFA. */
  exportAgain: nothing,
  exportSet: exportChoiceSchema,
  /** Puts the last export's command on the clipboard. */
  copyExportCommand: nothing,
  /** Opens the bounce dialog. */
  askForBounce: nothing,
  /** Asks for a WAV file, and renders into it whatever has the headphones. */
  bounce: bounceChoiceSchema,
  undo: nothing,
  redo: nothing,

  ...stackIntentSchemas,
  setQualitySettings: qualitySettingsSchema,
  setQualityLimit: z.object({ limitOdg: qualityLimitSchema }),
  findBudget: z.object({ limitOdg: z.number(), eachCascade: z.boolean() }),
  /** Cancels the search, or forgets its result. */
  dropBudget: nothing,
  applyBudget: nothing,
  /** Null closes the details. */
  showDetails: z.object({ cell: z.object({ clip: z.string(), direction: directionSchema }).nullable() }),
  /** Which stage's plots the focus view holds. */
  explainStage: z.object({ index: index.nullable() }),
  setFocus: directionSchema,
  /** Asks for a second SOFA file to draw on the plots. */
  compare: nothing,
  stopComparing: nothing,
  savePlot: savedPlotSchema,
  ...arrayIntentSchemas,
  ...predictIntentSchemas,
  ...probeIntentSchemas,
  ...setIntentSchemas,

  play: nothing,
  pause: nothing,
  stop: nothing,
  seek: z.object({ seconds: z.number().nonnegative() }),
  chooseProgramme: z.object({ id: z.string() }),
  /** Asks for the file that takes the place of a missing programme. */
  locateProgramme: nothing,
  /** Changes what was assumed of the programme's files. */
  readProgrammeAs: readingSchema,
  setLoop: z.object({ enabled: z.boolean(), region: loopRegionSchema.nullable() }).partial(),
  setMonitor: monitorSchema.partial(),
  ...headphoneIntentSchemas,
  resetLoudness: nothing,
  setChannel: z.object({ index, solo: z.boolean(), mute: z.boolean() }),
  setLoudspeakers: z.object({ setup: loudspeakerSetupSchema, gesture: z.string().max(100).optional() }),
  clearClip: nothing,
  /** Looks for devices again, and reopens the chosen one. */
  reconnectDevice: nothing,
  /** Forgets how far the automatic buffer has lengthened for the open device. */
  shortenBuffer: nothing,
  chooseLiveInput: liveProgrammeSchema,
  /** Goes back to the programme that live input replaced. */
  leaveLiveInput: nothing,
  clearDropouts: nothing,

  ...roomIntentSchemas,
  ...sceneIntentSchemas,
  ...testIntentSchemas,
  ...trackingIntentSchemas,
  ...fitIntentSchemas,
  ...measureIntentSchemas,
  ...resultIntentSchemas,
  showObjects: z.object({ shown: z.boolean() }),
  showPage: z.object({ page: z.string().max(40).nullable() }),
  cancelJob: z.object({ id: z.int() }),
  dismissNotice: z.object({ id: z.int() }),
  setTheme: z.object({ theme: z.enum(['dark', 'light']) }),
} as const

export type IntentName = keyof typeof intentSchemas
export type IntentInput<Name extends IntentName> = z.input<(typeof intentSchemas)[Name]>
export type IntentPayload<Name extends IntentName> = z.output<(typeof intentSchemas)[Name]>
