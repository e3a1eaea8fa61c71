<script setup lang="ts">
import {
  DialogClose,
  DialogContent,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
  DialogTrigger,
  DialogDescription,
} from 'reka-ui'
import { computed, ref, watch } from 'vue'
import { problemsOf, remarksOf } from '../../shared/hrtf/export-problems'
import { regularGrid } from '../../shared/hrtf/export-shape'
import {
  type ExportSettings,
  extensionOf,
  GRID_STEPS_DEG,
  MAX_EXPORT_LEVEL_DB,
  presetOf,
  TARGET_IDS,
  TARGETS,
} from '../../shared/hrtf/export-targets'
import NumberField from '../controls/NumberField.vue'
import SelectBox from '../controls/SelectBox.vue'
import SelectRow from '../controls/SelectRow.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { formatDirections } from '../plots/format'
import { originalPeakDb } from '../shape/plots/charts'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useTransport } from '../transport/transport'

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
const RATES_HZ = [44_100, 48_000, 88_200, 96_000, 192_000]
const LENGTHS = [64, 128, 256, 512, 1024, 2048, 4096, 16_384, 65_536]

const views = useViews()
const transport = useTransport()
const open = ref(false)
const settings = ref(presetOf('sofa'))
const inRoom = ref(false)
const source = computed(() => (views.source.status === 'ready' ? views.source : null))
watch(
  () => views.exportRequests.count,
  () => {
    open.value = source.value !== null
    inRoom.value ||= views.exportRequests.withRoom
  },
)
const hasGrid = computed(() => extensionOf(settings.value.target) === 'sofa' && !inRoom.value)
const asked = computed((): ExportSettings =>
  hasGrid.value ? settings.value : { ...settings.value, grid: 'source' },
)
const sampleRateHz = computed(() =>
  asked.value.rate === 'source' ? (source.value?.sampleRateHz ?? 48_000) : asked.value.rate,
)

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
  {
    field: 'grid',
    label: 'Grid',
    choices: hasGrid.value
      ? [
          ['source', `The source's ${formatDirections(source.value?.directions.length ?? 0)}`],
          ['distinct', "The source's, each direction once"],
          ...GRID_STEPS_DEG.map(
            (step) => [step, `Regular, ${step}°: ${formatDirections(regularGrid(step).length)}`] as const,
          ),
        ]
      : [
          [
            'source',
            extensionOf(asked.value.target) === 'sofa' ? 'Your loudspeakers' : '0°, ±30°, ±90° and ±135°',
          ],
        ],
  },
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
  }
  return [...problemsOf(target, shape), ...remarksOf(target, shape)]
})

/** The monitor makes up a quiet set's level, so nothing else would tell of it. An ear's resonance is usually over 10 dB. */
const isQuiet = computed(() => {
  const { by, db } = settings.value.level
  return by === 'gain' && views.maps !== null && originalPeakDb(views.maps) + db < 0
})

function choose({ field, choices }: Row, text: string): void {
  settings.value = { ...settings.value, [field]: choices.find(([value]) => String(value) === text)?.[0] }
}

function start(): void {
  open.value = false
  void send('exportSet', { settings: asked.value, inRoom: inRoom.value })
}
</script>

<template>
  <DialogRoot v-model:open="open">
    <DialogTrigger class="button primary" :disabled="!source">Export…</DialogTrigger>
    <DialogPortal>
      <DialogOverlay class="export-shade" />
      <DialogContent class="popup export-dialog">
        <DialogTitle class="heading">Export the personal set</DialogTitle>
        <SelectRow
          label="Target"
          :options="TARGET_OPTIONS"
          :value="settings.target"
          @change="settings = presetOf($event)"
        />
        <DialogDescription class="dim small summary">{{
          TARGETS[settings.target].summary
        }}</DialogDescription>
        <SelectRow
          v-for="row in rows"
          :key="row.field"
          :label="row.label"
          :disabled="row.choices.length === 1"
          :options="row.choices.map(([value, label]) => ({ value: String(value), label }))"
          :value="String(asked[row.field])"
          @change="choose(row, $event)"
        />
        <div class="form-row">
          <span>Level</span>
          <SelectBox
            label="Level"
            :options="LEVEL_OPTIONS"
            :value="settings.level.by"
            @change="settings.level = { by: $event, db: $event === 'peak' ? -1 : 0 }"
          />
          <NumberField :spec="LEVEL_SPEC" :value="settings.level.db" @change="settings.level.db = $event" />
        </div>
        <div class="form-row">
          <span>Room</span>
          <span class="wide row">
            <ToggleSwitch label="Include the room" :value="inRoom" @change="inRoom = $event" />
            Include the room that is set in Monitor
          </span>
        </div>
        <p v-for="problem in problems" :key="problem" class="note" role="status">{{ problem }}</p>
        <p v-if="isQuiet" class="note" role="status">
          This export will play quietly: the source's response stays below 0 dB at this level. Raise Level, or
          choose “Put the largest sample at”.
        </p>
        <p v-if="transport.heardEq.from === 'monitor' && transport.heardEq.eq" class="note">
          Your headphone EQ is not exported. To include it, add a Headphone EQ stage in Shape.
        </p>
        <footer class="row">
          <DialogClose class="button">Cancel</DialogClose>
          <button class="button primary" @click="start">Choose file…</button>
        </footer>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
/* The dialog is moved to the body, out of reach of scoped styles. */
.export-shade {
  position: fixed;
  inset: 0;
  z-index: 19;
  background: rgb(0 0 0 / 45%);
}
.popup.export-dialog {
  position: fixed;
  top: 18vh;
  left: calc(50% - 210px);
  display: grid;
  gap: 6px;
  width: 420px;
  max-height: 78vh;
  padding: 16px;
  background: var(--panel);
}
.export-dialog .heading {
  margin: 0 0 6px;
}
.export-dialog .summary {
  min-height: 2lh;
  margin: 0 0 4px 70px;
}
.export-dialog footer {
  justify-content: end;
  margin-top: 8px;
}
</style>
