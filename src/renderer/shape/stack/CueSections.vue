<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue'
import {
  CASCADES,
  cascadeWeights,
  DEFAULT_SECTIONS,
  MAX_SECTIONS,
  SECTION_SPECS,
  type CascadeName,
  type CueSection,
} from '../../../shared/stages/design/cue-cascades'
import IconButton from '../../controls/IconButton.vue'
import NumberField from '../../controls/NumberField.vue'
import SegmentedRow from '../../controls/SegmentedRow.vue'
import { steady } from '../../plots/steady'
import { useViews } from '../../stores/views'
import { CUE_SPECS, nextSection, type Cues } from './cue-edits'

const OPTIONS = CASCADES.map((value) => ({ value, label: CUE_SPECS[value].label }))

const props = defineProps<{ stage: Cues }>()
const emit = defineEmits<{ change: [sections: Cues['sections'], gesture?: string] }>()

const cascade = ref<CascadeName>('front')

// The table turns to the cascade whose handles are on the plot.
const views = useViews()
watch(
  () =>
    views.focus && CASCADES.find((name) => views.focus && cascadeWeights(views.focus.direction)[name] > 0.5),
  (plotted) => (cascade.value = plotted ?? cascade.value),
  { immediate: true },
)

const sections = computed(() => props.stage.sections[cascade.value])

/** A section's gain is stored as a multiple of the cascade's. It is shown in dB, unless that gain is 0 dB. */
const gain = steady(() => {
  const fullDb = props.stage.gainDb * props.stage[cascade.value]
  if (fullDb === 0) return { factor: 1, spec: SECTION_SPECS.scale }
  const limitDb = Math.abs(fullDb) * SECTION_SPECS.scale.max
  return { factor: fullDb, spec: { label: 'Gain', unit: 'dB', min: -limitDb, max: limitDb, step: 0.1 } }
})

function nameOf(index: number): string {
  return `${CUE_SPECS[cascade.value].label} filter ${index + 1}`
}

function replace(next: readonly CueSection[], gesture?: string): void {
  emit('change', { ...props.stage.sections, [cascade.value]: next }, gesture)
}

function edit(index: number, part: Partial<CueSection>, gesture?: string): void {
  replace(
    sections.value.map((section, at) => (at === index ? { ...section, ...part } : section)),
    gesture,
  )
}

const addButton = useTemplateRef('addButton')

/** The last row's button takes the keyboard's focus with it. */
async function remove(index: number): Promise<void> {
  const wasLast = index === sections.value.length - 1
  replace(sections.value.toSpliced(index, 1))
  await nextTick()
  if (wasLast) addButton.value?.focus()
}
</script>

<template>
  <SegmentedRow
    label="Cascade to edit"
    caption="Filters"
    :options="OPTIONS"
    :value="cascade"
    @change="cascade = $event"
  />
  <div class="section columns dim" aria-hidden="true">
    <span /><span>Frequency</span><span>Gain</span><span>Width</span>
  </div>
  <div v-for="(section, index) in sections" :key="`${cascade}${index}`" class="section">
    <span class="dim small" aria-hidden="true">{{ cascade[0].toUpperCase() }}{{ index + 1 }}</span>
    <NumberField
      :label="`${nameOf(index)} frequency`"
      :spec="SECTION_SPECS.frequencyHz"
      :value="section.frequencyHz"
      @change="(frequencyHz, gesture) => edit(index, { frequencyHz }, gesture)"
    />
    <NumberField
      :label="`${nameOf(index)} gain`"
      :spec="gain.spec"
      :value="section.scale * gain.factor"
      @change="(value, gesture) => edit(index, { scale: value / gain.factor }, gesture)"
    />
    <NumberField
      :label="`${nameOf(index)} width`"
      :spec="SECTION_SPECS.octaves"
      :value="section.octaves"
      @change="(octaves, gesture) => edit(index, { octaves }, gesture)"
    />
    <IconButton icon="close" :label="`Remove ${nameOf(index).toLowerCase()}`" @click="remove(index)" />
  </div>
  <div class="actions small">
    <button
      ref="addButton"
      class="button quiet"
      :disabled="sections.length >= MAX_SECTIONS"
      @click="replace([...sections, nextSection(sections)])"
    >
      Add filter
    </button>
    <button class="button quiet" @click="replace(DEFAULT_SECTIONS[cascade])">Restore filters</button>
  </div>
</template>

<style scoped>
.section {
  display: grid;
  grid-template-columns: 20px 1.1fr 1fr 1fr 24px;
  align-items: center;
  gap: 4px;
}
.columns {
  margin-top: 3px;
  font-size: 10px;
}
.columns > span {
  padding-right: 6px;
  text-align: right;
}
.actions {
  display: flex;
  justify-content: space-between;
  margin: 0 -6px -4px;
}
</style>
