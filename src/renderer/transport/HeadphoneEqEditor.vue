<script setup lang="ts">
/** Graphic curves and impulse responses stay as they were read or measured. The preamp and the filters act on top of them. */
import { computed, nextTick, onBeforeUnmount, ref, useTemplateRef } from 'vue'
import {
  EQ_MOST,
  EQ_RANGES,
  type EqChannel,
  type EqFilter,
  type HeadphoneEq,
} from '../../shared/dsp/headphone-eq'
import type { NumberSpec } from '../../shared/stages/stack/stage'
import { drawnGainsDb } from '../controls/eq-gains'
import IconButton from '../controls/IconButton.vue'
import NumberField from '../controls/NumberField.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import SelectBox from '../controls/SelectBox.vue'
import TermText from '../controls/TermText.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { useOptimistic } from '../stores/optimistic'
import { send } from '../stores/send'

const TYPES: { value: EqFilter['type']; label: string }[] = [
  { value: 'peak', label: 'Bell' },
  { value: 'low-shelf', label: 'Low shelf' },
  { value: 'high-shelf', label: 'High shelf' },
  { value: 'high-pass', label: 'High-pass' },
  { value: 'low-pass', label: 'Low-pass' },
  { value: 'first-order-high-pass', label: 'High-pass 6 dB' },
  { value: 'first-order-low-pass', label: 'Low-pass 6 dB' },
  { value: 'band-pass', label: 'Band-pass' },
  { value: 'notch', label: 'Notch' },
  { value: 'all-pass', label: 'All-pass' },
]
const WITH_GAIN: readonly EqFilter['type'][] = ['peak', 'low-shelf', 'high-shelf']
const EAR_OPTIONS = ['Left', 'Right'].map((label, value) => ({ value, label }))
const NEW_FILTER: EqFilter = { type: 'peak', frequencyHz: 1000, gainDb: 0, width: { q: 1 } }

function specOf(
  label: string,
  unit: string,
  [min, max]: readonly [number, number],
  step: number,
): NumberSpec {
  return { label, unit, min, max, step, logarithmic: unit !== 'dB' }
}
const FREQUENCY = specOf('Frequency', 'Hz', EQ_RANGES.frequencyHz, 1)
const GAIN = specOf('Gain', 'dB', EQ_RANGES.gainDb, 0.1)
const Q = specOf('Q', '', EQ_RANGES.q, 0.01)
const OCTAVES = specOf('Width', 'oct', EQ_RANGES.bandwidthOctaves, 0.01)

const props = defineProps<{ eq: HeadphoneEq }>()
const optimistic = useOptimistic(() => props.eq.channels)
const channels = optimistic.shown
const pickedEar = ref(0)
const ear = computed(() => Math.min(pickedEar.value, channels.value.length - 1))
const channel = computed(() => channels.value[ear.value])
/** The highest gain of either ear. Lowering both by it keeps their balance. */
const excessDb = computed(() => Math.max(...drawnGainsDb(channels.value).flat()))
const typedName = ref<string | null>(null)
let isRenaming = false
const [list, adder] = [useTemplateRef('list'), useTemplateRef('adder')]

function setChannels(next: EqChannel[], gesture?: string): void {
  optimistic.propose(next, send('editHeadphoneEq', { name: props.eq.name, channels: next, gesture }))
}

function setChannel(change: Partial<EqChannel>, gesture?: string): void {
  setChannels(channels.value.with(ear.value, { ...channel.value, ...change }), gesture)
}

function setFilter(at: number, change: Partial<EqFilter>, gesture?: string): void {
  const { filters } = channel.value
  setChannel({ filters: filters.with(at, { ...filters[at], ...change }) }, gesture)
}

async function addFilter(): Promise<void> {
  setChannel({ filters: [...channel.value.filters, NEW_FILTER] })
  await nextTick()
  list.value?.lastElementChild?.querySelector('input')?.focus()
}

function removeFilter(at: number): void {
  setChannel({ filters: channel.value.filters.toSpliced(at, 1) })
  adder.value?.focus()
}

function lowerPreamp(): void {
  const lowered = (db: number): number => Math.max(GAIN.min, Number((db - excessDb.value).toFixed(2)))
  setChannels(channels.value.map((each) => ({ ...each, preampDb: lowered(each.preampDb) })))
}

/** A name that is refused gives way to the old one. */
async function rename(): Promise<void> {
  const to = typedName.value
  if (to === null || isRenaming) return
  isRenaming = true
  await send('renameHeadphoneEq', { name: props.eq.name, to })
  typedName.value = null
  isRenaming = false
}

// A click outside closes the panel before the field loses the focus.
onBeforeUnmount(rename)
</script>

<template>
  <div class="stacked editor">
    <label class="form-row">
      <span>Name</span>
      <input
        class="wide name"
        spellcheck="false"
        :value="typedName ?? eq.name"
        @input="typedName = ($event.target as HTMLInputElement).value"
        @change="rename"
        @keydown.esc="typedName = null"
      />
    </label>
    <div class="form-row">
      <span>Each ear</span>
      <div class="wide row">
        <ToggleSwitch
          label="Give each ear its own filters"
          title="Switching this off keeps the ear that is on show"
          :value="channels.length > 1"
          @change="setChannels($event ? [channel, channel] : [channel])"
        />
        <SegmentedControl
          v-if="channels.length > 1"
          v-model="pickedEar"
          label="Ear to edit"
          :options="EAR_OPTIONS"
        />
      </div>
    </div>
    <div class="form-row">
      <span><TermText text="Preamp" /></span>
      <div class="wide row">
        <NumberField
          class="preamp"
          label="Preamp"
          :spec="GAIN"
          :value="channel.preampDb"
          @change="(preampDb, gesture) => setChannel({ preampDb }, gesture)"
        />
        <button
          v-if="excessDb > 0.05"
          class="button"
          title="Brings the highest point of the curve to 0 dB"
          @click="lowerPreamp"
        >
          Lower by {{ excessDb.toFixed(1) }} dB
        </button>
      </div>
    </div>
    <p v-if="channel.curves.length > 0 || channel.impulses?.length" class="dim small">
      The {{ channel.curves.length > 0 ? 'graphic curve' : 'impulse response' }} stays as it is. The preamp
      and the filters act on top of it.
    </p>
    <div v-if="channel.filters.length > 0" class="filter titles dim small" aria-hidden="true">
      <span /><span>Type</span><span>Frequency</span><span>Gain</span><span>Q</span>
    </div>
    <ol v-if="channel.filters.length > 0" ref="list" aria-label="Filters">
      <li
        v-for="({ type, frequencyHz, gainDb, width }, at) in channel.filters"
        :key="`${ear} ${at}`"
        class="filter"
      >
        <span class="dim small figures">{{ at + 1 }}</span>
        <SelectBox
          :label="`Type of filter ${at + 1}`"
          :options="TYPES"
          :value="type"
          @change="setFilter(at, { type: $event })"
        />
        <NumberField
          :label="`Frequency of filter ${at + 1}`"
          :spec="FREQUENCY"
          :value="frequencyHz"
          @change="(hz, gesture) => setFilter(at, { frequencyHz: hz }, gesture)"
        />
        <NumberField
          v-if="WITH_GAIN.includes(type)"
          :label="`Gain of filter ${at + 1}`"
          :spec="GAIN"
          :value="gainDb"
          @change="(db, gesture) => setFilter(at, { gainDb: db }, gesture)"
        />
        <span v-else />
        <span v-if="type.startsWith('first-order')" />
        <NumberField
          v-else
          :label="`${'q' in width ? 'Q' : 'Width'} of filter ${at + 1}`"
          :spec="'q' in width ? Q : OCTAVES"
          :value="'q' in width ? width.q : width.octaves"
          @change="
            (value, gesture) =>
              setFilter(at, { width: 'q' in width ? { q: value } : { octaves: value } }, gesture)
          "
        />
        <IconButton icon="close" :label="`Remove filter ${at + 1}`" @click="removeFilter(at)" />
      </li>
    </ol>
    <button
      ref="adder"
      class="button adder"
      :disabled="channel.filters.length >= EQ_MOST.filters"
      @click="addFilter"
    >
      Add filter
    </button>
  </div>
</template>

<style scoped>
.editor {
  gap: 2px;
}
.name {
  height: 22px;
  padding: 0 5px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--field);
}
.preamp {
  flex: none;
  width: 76px;
}
ol {
  max-height: max(104px, 100vh - 500px);
  overflow-y: auto;
}
ol,
.titles {
  scrollbar-gutter: stable;
}
.titles {
  margin-top: 4px;
  overflow: hidden;
}
.titles > :nth-child(n + 3) {
  padding-right: 6px;
  text-align: right;
}
.filter {
  display: grid;
  grid-template-columns: 16px minmax(0, 1fr) 68px 72px 62px 22px;
  align-items: center;
  gap: 4px;
}
li {
  height: 26px;
}
.adder {
  justify-self: start;
  margin-top: 4px;
}
</style>
