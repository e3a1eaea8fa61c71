import type { Component } from 'vue'
import type { Stage, StageOf, StageType } from '../../../shared/stages/stack/stage-list'
import { largestBandDb } from '../../../shared/stages/bands'
import { describeFit } from '../../../shared/stages/fit'
import { capitalize, countOf } from '../../../shared/words'
import BandsEditor from './BandsEditor.vue'
import ContrastEditor from './ContrastEditor.vue'
import CuesEditor from './CuesEditor.vue'
import { summarizeCues } from './cue-edits'
import EqEditor from './EqEditor.vue'
import FitEditor from './FitEditor.vue'
import HeadSizeEditor from './HeadSizeEditor.vue'
import HeadphonesEditor from './HeadphonesEditor.vue'
import ElevationEditor from './ElevationEditor.vue'
import { firstValueOf } from './stage-fields'
import StageForm from './StageForm.vue'

export interface StageEditor<Edited extends Stage = Stage> {
  /** Takes the prop `stage`, and emits `change` with the new stage and the gesture's name. */
  readonly component: Component
  /** Leaves out the stage's purpose above the editor. */
  readonly explainsItself?: boolean
  summarize(stage: Edited): string
}

/** A stage that is not listed here gets a form made from its schema. */
const EDITORS: { [Type in StageType]?: StageEditor<StageOf<Type>> } = {
  headphones: {
    component: HeadphonesEditor,
    explainsItself: true,
    summarize: ({ eq }) => (eq ? 'Baked in' : 'No file'),
  },
  cues: { component: CuesEditor, explainsItself: true, summarize: summarizeCues },
  eq: {
    component: EqEditor,
    explainsItself: true,
    summarize: ({ filters }) => countOf(filters.length, 'filter'),
  },
  elevation: {
    component: ElevationEditor,
    summarize: ({ shiftDeg }) => `${Math.abs(shiftDeg)}° ${shiftDeg < 0 ? 'down' : 'up'}`,
  },
  'diffuse-field': {
    component: StageForm,
    summarize: (stage) => (stage.ears === 'each' ? 'Each ear' : firstValueOf(stage)),
  },
  contrast: {
    component: ContrastEditor,
    summarize: ({ axis, exponent }) =>
      `${capitalize(axis.replace('-', '/'))}, ${Number(exponent.toFixed(2))}`,
  },
  bands: { component: BandsEditor, summarize: (stage) => `Up to ${largestBandDb(stage).toFixed(1)} dB` },
  fit: { component: FitEditor, explainsItself: true, summarize: describeFit },
  'head-size': {
    component: HeadSizeEditor,
    summarize: ({ itdScale, circumferenceCm }) =>
      circumferenceCm === undefined ? `ITD ${itdScale.toFixed(2)}×` : `${circumferenceCm} cm`,
  },
  symmetry: {
    component: StageForm,
    summarize: ({ from }) => (from === 'both' ? 'From both ears' : `From the ${from} ear`),
  },
  mirror: { component: StageForm, summarize: () => 'Ears exchanged' },
}

export function editorOf(type: StageType): StageEditor {
  return EDITORS[type] ?? { component: StageForm, summarize: firstValueOf }
}
