<script setup lang="ts">
import { DialogDescription, DialogTrigger } from 'reka-ui'
import { computed, ref, watch } from 'vue'
import { hasHeadphoneCorrection } from '../../shared/export/headphone-correction'
import { exportedLoudspeakers, exportSetupOf } from '../../shared/export/loudspeakers'
import { problemsOf, remarksOf } from '../../shared/export/problems'
import { regularGrid } from '../../shared/export/shape'
import {
  type ExportSettings,
  extensionOf,
  GRID_STEPS_DEG,
  MAX_EXPORT_LEVEL_DB,
  presetOf,
  TARGET_IDS,
  type TargetId,
  TARGETS,
} from '../../shared/export/targets'
import { LAYOUT_NAMES } from '../../shared/render/layouts'
import { describeRoom } from '../../shared/render/room/settings'
import NumberField from '../controls/NumberField.vue'
import SelectBox from '../controls/SelectBox.vue'
import SelectRow from '../controls/SelectRow.vue'
import SwitchRow from '../controls/SwitchRow.vue'
import TermText from '../controls/TermText.vue'
import { formatDirections } from '../plots/format'
import { originalPeakDb } from '../shape/plots/charts'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useTransport } from '../transport/transport'
import FileDialog from './FileDialog.vue'

type Field = 'rate' | 'taps' | 'grid'
interface Row {
  readonly field: Field
  readonly label: string
  readonly choices: readonly (readonly [value: ExportSettings[Field], label: string])[]
}

const TARGET_OPTIONS = TARGET_IDS.map((value) => ({ value, label: TARGETS[value].label }))
const LEVEL_OPTIONS = [
  { value: 'gain', label: 'Change by' },
  { value: 'peak', label: 'Put the largest sample at' },
] as const
const LAYOUT_OPTIONS = [
  { value: '', label: "The project's" },
  ...LAYOUT_NAMES.map((value) => ({ value, label: value })),
]
const RATES_HZ = [44_100, 48_000, 88_200, 96_000, 192_000]
const LENGTHS = [64, 128, 256, 512, 1024, 2048, 4096, 16_384, 65_536]

const views = useViews()
const transport = useTransport()
const open = ref(false)
const settings = ref(presetOf('sofa'))
const inRoom = ref(false)
const withEq = ref(false)
const withCorrection = ref(true)
/** Null is the project's. */
const layout = ref<string | null>(null)
const project = computed(() => views.document.project)
const format = computed(() => TARGETS[settings.value.target].format)
const source = computed(() => (views.source.status === 'ready' ? views.source : null))

/** A whole SOFA set has no room, so only the formats for loudspeakers start with the one that is heard. */
function chooseTarget(target: TargetId): void {
  settings.value = presetOf(target)
  inRoom.value = isRoomAsked || (project.value.room.enabled && format.value !== 'sofa')
}

let isRoomAsked = false
function show(withRoom: boolean): void {
  const last = project.value.lastExport
  isRoomAsked = withRoom
  chooseTarget(last?.settings.target ?? 'sofa')
  if (last) settings.value = { ...last.settings }
  inRoom.value ||= format.value === 'sofa' && (last?.room ?? false)
  withEq.value = last?.headphoneEq ?? false
  withCorrection.value = last?.headphoneCorrection ?? true
  layout.value = last?.layout ?? null
  open.value = source.value !== null
}

watch(
  () => views.exports.request.count,
  () => {
    const { dialog } = views.exports.request
    if (dialog === 'bounce' || dialog === 'exported') open.value = false
    else show(dialog === 'room-export')
  },
)
const takesLayout = computed(
  () =>
    format.value === 'matrix' ||
    (format.value === 'sofa' && (inRoom.value || settings.value.target === 'libmysofa')),
)
const askedLayout = computed(() => (takesLayout.value ? layout.value : null))
const loudspeakers = computed(() => {
  const { target } = settings.value
  const stored = {
    ...project.value.loudspeakers,
    layout: askedLayout.value ?? project.value.loudspeakers.layout,
  }
  return exportedLoudspeakers(
    target,
    exportSetupOf(target, stored, views.exports.programmeLayout),
    inRoom.value,
  )
})
const inputs = computed(() => loudspeakers.value.layout.channels.map(({ label }) => label).join(' '))
const ownEq = computed(() => (transport.heardEq.from === 'monitor' ? transport.heardEq.eq : null))
const hasGrid = computed(() => extensionOf(settings.value.target) === 'sofa' && !inRoom.value)
const asked = computed((): ExportSettings =>
  hasGrid.value ? settings.value : { ...settings.value, grid: 'source' },
)
const sampleRateHz = computed(() =>
  asked.value.rate === 'source' ? (source.value?.sampleRateHz ?? 48_000) : asked.value.rate,
)

function gridRow(): Row {
  const regular = GRID_STEPS_DEG.map(
    (step) => [step, `Regular, ${step}°: ${formatDirections(regularGrid(step).length)}`] as const,
  )
  const own = `The source's ${formatDirections(source.value?.directions.length ?? 0)}`
  return {
    field: 'grid',
    label: 'Grid',
    choices: [['source', own], ['distinct', "The source's, each direction once"], ...regular],
  }
}

const rows = computed((): Row[] => [
  {
    field: 'rate',
    label: 'Rate',
    choices: [
      ['source', `The source's, ${(source.value?.sampleRateHz ?? 0) / 1000} kHz`],
      ...RATES_HZ.map((hz) => [hz, `${hz / 1000} kHz`] as const),
    ],
  },
  {
    field: 'taps',
    label: 'Length',
    choices: [
      ['full', 'Full'],
      ['power-of-two', 'Full, padded to a power of two'],
      ...LENGTHS.map(
        (taps) => [taps, `${taps} taps, ${((1000 * taps) / sampleRateHz.value).toFixed(1)} ms`] as const,
      ),
    ],
  },
  ...(hasGrid.value ? [gridRow()] : []),
])

const LEVEL_SPEC = {
  label: 'Level in dB',
  unit: 'dB',
  min: -MAX_EXPORT_LEVEL_DB,
  max: MAX_EXPORT_LEVEL_DB,
  step: 0.1,
}

/** The full length is known only once the stack has run, so the export itself warns about that. */
const problems = computed(() => {
  const { target, taps, grid } = asked.value
  const isRegular = typeof grid === 'number'
  const measured = hasGrid.value ? (source.value?.directions.length ?? 0) : 1
  const shape = {
    sampleRateHz: sampleRateHz.value,
    taps: typeof taps === 'number' ? taps : null,
    directions: isRegular ? regularGrid(grid).length : measured,
    isRegular,
    inRoom: inRoom.value,
  }
  return [...problemsOf(target, shape), ...remarksOf(target, shape), ...loudspeakers.value.notes]
})

/** The monitor makes up a quiet set's level, so nothing else would tell of it. An ear's resonance is usually over 10 dB. */
const isQuiet = computed(() => {
  const { by, db } = settings.value.level
  return (
    format.value !== 'matrix' && by === 'gain' && views.maps !== null && originalPeakDb(views.maps) + db < 0
  )
})

function choose({ field, choices }: Row, text: string): void {
  settings.value = { ...settings.value, [field]: choices.find(([value]) => String(value) === text)?.[0] }
}

function start(): void {
  open.value = false
  const chosen = { ...asked.value, level: { ...asked.value.level } }
  void send('exportSet', {
    settings: chosen,
    room: inRoom.value,
    headphoneEq: withEq.value,
    headphoneCorrection: withCorrection.value,
    layout: askedLayout.value,
  })
}
</script>

<template>
  <FileDialog
    :open
    title="Export the personal set"
    @update:open="$event ? show(false) : (open = false)"
    @start="start"
  >
    <template #trigger>
      <DialogTrigger class="button primary" :disabled="!source">Export…</DialogTrigger>
    </template>
    <SelectRow label="Target" :options="TARGET_OPTIONS" :value="settings.target" @change="chooseTarget" />
    <DialogDescription class="dim small summary"
      ><TermText :text="TARGETS[settings.target].summary"
    /></DialogDescription>
    <SelectRow
      v-for="row in rows"
      :key="row.field"
      :label="row.label"
      :options="row.choices.map(([value, label]) => ({ value: String(value), label }))"
      :value="String(asked[row.field])"
      @change="choose(row, $event)"
    />
    <SelectRow
      v-if="takesLayout"
      label="Layout"
      :options="LAYOUT_OPTIONS"
      :value="layout ?? ''"
      @change="layout = $event || null"
    />
    <div v-if="takesLayout || !hasGrid" class="form-row">
      <span>Inputs</span>
      <span class="wide">{{
        settings.target === 'hesuvi' || (format === 'sofa' && inRoom) ? inputs.replace(' LFE', '') : inputs
      }}</span>
    </div>
    <div class="form-row">
      <span>Level</span>
      <SelectBox
        label="Level"
        :options="LEVEL_OPTIONS"
        :value="settings.level.by"
        @change="settings.level = { by: $event, db: $event === 'peak' ? -1 : 0 }"
      />
      <NumberField
        :spec="LEVEL_SPEC"
        :value="settings.level.db"
        @change="settings.level = { ...settings.level, db: $event }"
      />
    </div>
    <SwitchRow caption="Room" label="Include the room" :value="inRoom" @change="inRoom = $event">
      {{ describeRoom(project.room) }}
    </SwitchRow>
    <SwitchRow
      v-if="ownEq"
      caption="EQ"
      label="Include the headphone EQ"
      :value="withEq"
      @change="withEq = $event"
    >
      Headphone EQ: {{ ownEq.name }}
    </SwitchRow>
    <SwitchRow
      v-if="hasHeadphoneCorrection(project.stack)"
      caption="Correction"
      label="Include the fit's headphone correction"
      :value="withCorrection"
      @change="withCorrection = $event"
    >
      For the headphones that the fit was made on
    </SwitchRow>
    <p v-for="problem in problems" :key="problem" class="note" role="status"><TermText :text="problem" /></p>
    <p v-if="project.room.enabled && !inRoom" class="note" role="status">
      The room that you hear is left out.
    </p>
    <p v-if="isQuiet" class="note" role="status">
      This export will play quietly: the source's response stays below 0 dB at this level. Raise Level, or
      choose “Put the largest sample at”.
    </p>
    <div class="form-row next">
      <span>Next</span>
      <span class="wide">{{ TARGETS[settings.target].next }}</span>
    </div>
  </FileDialog>
</template>

<style scoped>
.next {
  align-items: baseline;
  margin-top: 4px;
}
</style>
